"""How a lab or a task appears in a notebook, although it is no widget and needs no Jupyter."""

from typing import TYPE_CHECKING, Any

from epiwidgets.ui import adapters


class Shown:
    """Mixin for a thing that a notebook shows as its `view`."""

    if TYPE_CHECKING:
        view: Any

    def _ipython_display_(self) -> None:
        adapters.jupyter().show(self.view)

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return self.view.widget._repr_mimebundle_(**options)


class Boxable(Shown):
    """Mixin for a thing that stands for its `widget` in a box of ipywidgets, such as a VBox.

    A box asks three things of a child: that `isinstance` takes it for a widget, its `model_id`,
    and in a grid its `layout`. Inheriting from a widget would tie the core to Jupyter. So we answer
    as a proxy does, through `__class__`, once somebody has imported ipywidgets.
    """

    if TYPE_CHECKING:
        widget: Any
    else:

        @property
        def __class__(self) -> type:
            if not adapters.is_loaded("ipywidgets"):
                return type(self)
            return adapters.jupyter().as_widget_class(type(self))

        def __getattr__(self, name: str) -> Any:
            """Take from the widget whatever else widgets have, such as `add_class`."""
            if adapters.is_loaded("ipywidgets") and adapters.jupyter().widgets_have(name):
                return getattr(self.widget, name)
            return object.__getattribute__(self, name)  # which raises the usual error

    @property
    def model_id(self) -> str:
        """The id of the widget's model, by which a box knows its child."""
        return str(self.widget.model_id)

    @property
    def layout(self) -> Any:
        """The widget's `ipywidgets.Layout`."""
        return self.widget.layout

    @layout.setter
    def layout(self, given: Any) -> None:
        self.widget.layout = given
