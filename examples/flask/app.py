"""A Flask app whose page loads the shared front end."""

import os
import secrets

from flask import Flask, Response, g, render_template

from assetmap.flask import AssetMap

app = Flask(__name__, static_folder=os.environ["PUBLIC_DIR"], static_url_path="")
app.config["ASSETMAP_LINK_HEADER"] = True
AssetMap(app, nonce=lambda: g.nonce, dev_server=os.environ.get("DEV_SERVER"))


@app.route("/")
def index() -> Response:
    g.nonce = secrets.token_urlsafe()
    policy = f"script-src 'nonce-{g.nonce}' 'strict-dynamic'; style-src 'nonce-{g.nonce}'"
    return Response(render_template("index.html"), headers={"Content-Security-Policy": policy})
