// The playground's tests run in one process, so that they share the browsers.
import "./page/checking.mjs";
import "./page/files.mjs";
import "./page/keeping.mjs";
import "./page/teaching.mjs";
import "./page/stepping.mjs";
