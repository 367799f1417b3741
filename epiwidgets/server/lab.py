"""JupyterLab on the user's own copy of the lessons."""

from pathlib import Path

from . import encryption, places
from .ports import LOOPBACK, bind


def open_lab(folder: Path, port: int | None, browser: bool) -> None:
    """Copy the lessons to `folder` and run JupyterLab there until interrupted."""
    if port is not None:
        for probe in bind(LOOPBACK, port):
            probe.close()
    edited = places.copy_lessons(folder)
    print(f"The lessons are in {folder.resolve()}.", flush=True)
    if edited:
        print(
            f"Kept your versions of {', '.join(edited)}; delete one to get a fresh copy.",
            flush=True,
        )
    places.use_own_jupyter_files()
    encryption.declare_if_available()
    from jupyterlab.labapp import LabApp

    options = {
        "ServerApp.root_dir": folder.resolve(),
        "ServerApp.allow_root": True,  # containers have no other user
        "ServerApp.kernel_websocket_connection_class": (
            "epiwidgets.server.connection.PromptConnection"
        ),
        "AsyncKernelManager.client_class": "epiwidgets.server.client.PromptClient",
        "VoilaConfiguration.template": "epiwidgets",
        "LabApp.default_url": f"/lab/tree/{places.START}",
        "LabApp.open_browser": browser,
        "LabApp.news_url": None,
        "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
    }
    if port is not None:
        options |= {"ServerApp.port": port, "ServerApp.port_retries": 0}
    LabApp.launch_instance([f"--{name}={value}" for name, value in options.items()])
