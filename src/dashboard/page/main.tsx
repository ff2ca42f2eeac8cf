import { render } from "preact";
import { App } from "./frame/app.js";
import { station } from "./link/station-link.js";

// The server has set a cookie by now, and an address gets shown and shared.
const address = new URL(location.href);
address.searchParams.delete("token");
history.replaceState(null, "", address);

station.connect();
render(<App />, document.body);
