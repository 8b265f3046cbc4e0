import "./app.css";
import { record } from "./shared.js";

record("app");
window.addEventListener("load", () => import(/* webpackChunkName: "lazy" */ "./lazy.js"));
