"""The files for hubs and Binder agree with each other. browser/test_platforms.py runs them."""

import asyncio
import json
import re
import time

import zmq.asyncio
from hubs import ROOT, chart_values, recipe
from jupyter_server.services.kernels.kernelmanager import ServerKernelManager
from traitlets.config import Config, PyFileConfigLoader

SPAWNER = PyFileConfigLoader("jupyterhub_config.py", str(ROOT / "hub")).load_config().Spawner
SHARED = json.loads((ROOT / "binder" / "jupyter_config.json").read_text("utf-8"))


def steps(instruction):
    return [line for kind, line in recipe() if kind == instruction]


def test_every_kind_of_hub_gives_a_learners_server_the_same_settings():
    options = [f"--{kind}.{k}={v}" for kind, values in SHARED.items() for k, v in values.items()]
    assert sorted(SPAWNER.args) == sorted(options)
    assert SPAWNER.default_url == chart_values()["singleuser"]["defaultUrl"]
    assert SPAWNER.http_timeout == chart_values()["hub"]["config"]["Spawner"]["http_timeout"]
    variables = dict(pair.split("=") for line in steps("ENV") for pair in line.split())
    assert SPAWNER.environment.items() <= variables.items()


def test_a_cells_reply_is_seen_although_voila_writes_to_an_output_widget_meanwhile(tmp_path):
    async def wait_for_reply():
        manager = ServerKernelManager(config=Config(SHARED), transport="ipc", shell_port=1)
        manager.ip = str(tmp_path.parent / "kernel")
        client = manager.client(context=zmq.asyncio.Context())
        with zmq.Context() as context, context.socket(zmq.ROUTER) as kernel:
            kernel.bind(f"ipc://{manager.ip}-1")
            client.execute("")
            sender = kernel.recv_multipart()[0]
            waiting = asyncio.ensure_future(client.shell_channel.get_msg())
            await asyncio.sleep(0.1)
            manager.session.send(kernel, "execute_reply", {}, ident=sender)
            time.sleep(0.2)  # the reply arrives while the event loop is busy
            client.shell_channel.send(client.session.msg("comm_msg"))
            try:
                return await asyncio.wait_for(waiting, 10)
            finally:
                client.context.destroy(linger=0)

    assert asyncio.run(wait_for_reply())["msg_type"] == "execute_reply"


def test_a_kernel_waits_for_its_page_for_well_over_a_minute():
    culling = SHARED["MappingKernelManager"]
    assert culling["cull_idle_timeout"] >= 120 and not culling.get("cull_connected")


def test_the_image_has_the_charts_hub_and_user():
    values = (ROOT / "hub" / "values.yaml").read_text("utf-8")
    [version] = re.findall(r"runs JupyterHub ([\d.]+\d)", values)
    assert f"jupyterhub=={version}" in " ".join(steps("RUN")).split()
    user = chart_values()["singleuser"]
    assert steps("USER") == [str(user["uid"])] != ["0"]
    assert json.loads(*steps("CMD")) == [user["cmd"]]


def test_the_image_has_binders_python():
    version = (ROOT / "binder" / "runtime.txt").read_text("utf-8").strip().removeprefix("python-")
    assert steps("FROM") == [f"python:{version}-slim"]
    assert any(line.endswith(f"/lib/python{version}") for line in steps("RUN"))
