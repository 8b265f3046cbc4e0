const mix = require("laravel-mix");

mix
  .setPublicPath("dist/mix")
  .disableNotifications()
  .js("src/app.js", "js")
  .js("src/admin.js", "js")
  .css("src/app.css", "css")
  .css("src/admin.css", "css")
  .extract({ test: /shared/ })
  .copy("src/images", "dist/mix/images")
  .version();
