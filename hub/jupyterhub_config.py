"""Lands each learner of a JupyterHub on the course's start page. See docs/serving.md.

Add your own authenticator and spawner, and run `jupyterhub -f hub/jupyterhub_config.py`.
"""

from epiwidgets.server import places

c = get_config()  # noqa: F821

c.Spawner.notebook_dir = str(places.lessons())
c.Spawner.default_url = f"/voila/render/{places.START}"
c.Spawner.environment = {"OPENBLAS_NUM_THREADS": "1"}
c.Spawner.http_timeout = 180  # a class that logs in at once needs more than the usual 30 s
c.Spawner.args = [
    "--VoilaConfiguration.template=epiwidgets",
    "--ServerApp.kernel_websocket_connection_class=epiwidgets.server.connection.PromptConnection",
    "--AsyncKernelManager.client_class=epiwidgets.server.client.PromptClient",
    # Each page has a kernel. End those whose page has gone without saying so, and stayed away.
    "--MappingKernelManager.cull_idle_timeout=150",
    "--MappingKernelManager.cull_interval=30",
]
