export { Acme100 } from "./acme100";
