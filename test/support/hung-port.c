// Preloaded into a process, this makes one serial port behave as a USB device that has hung: while the file
// $HUNG_WHILE exists, the calls named in $HUNG_CALLS do not return for the port $HUNG_PORT.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void hang(const char *call, int fd) {
  int saved = errno;
  struct stat file, port;
  if (strstr(getenv("HUNG_CALLS"), call) && fstat(fd, &file) == 0 && S_ISCHR(file.st_mode) &&
      stat(getenv("HUNG_PORT"), &port) == 0 && file.st_rdev == port.st_rdev)
    while (access(getenv("HUNG_WHILE"), F_OK) == 0) usleep(50000);
  errno = saved;
}

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

int tcdrain(int fd) {
  hang("drain", fd);
  return REAL(tcdrain)(fd);
}

// serialport calls this in the course of each opening.
int tcflush(int fd, int queue) {
  hang("open", fd);
  return REAL(tcflush)(fd, queue);
}

ssize_t write(int fd, const void *bytes, size_t count) {
  hang("write", fd);
  return REAL(write)(fd, bytes, count);
}

int close(int fd) {
  hang("close", fd);
  return REAL(close)(fd);
}
