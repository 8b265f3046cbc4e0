import os

from flask import Flask, render_template_string

from assetmap.flask import AssetMap

app = Flask(__name__)
app.config["ASSETMAP_MANIFEST"] = os.environ["MANIFEST"]
AssetMap(app, poll_interval_ms=1)


@app.route("/")
def index():
    page = "{{ pid }} {{ style_tags('app') }} {{ asset_for('logo.svg') }} {{ script_tags('app') }}"
    return render_template_string(page, pid=os.getpid())
