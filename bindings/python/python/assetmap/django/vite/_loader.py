"""Passes each call to the client of the app that it names."""

from typing import Any, ClassVar

from django.core import checks
from django.utils.module_loading import import_string

from assetmap.django._overrides import forget_with_settings

from ._client import DjangoViteAppClient
from ._config import DEFAULT_APP_NAME, STOCK_CLIENT, read_configs
from ._errors import DjangoViteConfigNotFoundError


class DjangoViteAssetLoader:
    """Get it from `instance()`. The calls are those of `DjangoViteAppClient`, with an `app`."""

    # Test suites set this to None to have the settings read again.
    _instance: ClassVar["DjangoViteAssetLoader | None"] = None
    _apps: dict[str, DjangoViteAppClient]

    def __init__(self) -> None:
        raise RuntimeError("Call DjangoViteAssetLoader.instance()")

    @classmethod
    def instance(cls) -> "DjangoViteAssetLoader":
        """The loader for the current settings."""
        loader = cls._instance
        if loader is None:
            loader = object.__new__(cls)
            loader._apps = {
                app: _client_class(config.app_client_class)(config, app)
                for app, config in read_configs().items()
            }
            cls._instance = loader
        return loader

    def check(self, **_: Any) -> list[checks.CheckMessage]:
        return [message for client in self._apps.values() for message in client.manifest.check()]

    def generate_vite_asset(self, path: str, app: str = DEFAULT_APP_NAME, **more: Any) -> str:
        return self._client(app).generate_vite_asset(path, **more)

    def preload_vite_asset(self, path: str, app: str = DEFAULT_APP_NAME) -> str:
        return self._client(app).preload_vite_asset(path)

    def generate_vite_asset_url(self, path: str, app: str = DEFAULT_APP_NAME) -> str:
        return self._client(app).generate_vite_asset_url(path)

    def generate_vite_legacy_asset(
        self, path: str, app: str = DEFAULT_APP_NAME, **more: Any
    ) -> str:
        return self._client(app).generate_vite_legacy_asset(path, **more)

    def generate_vite_legacy_polyfills(
        self, app: str = DEFAULT_APP_NAME, nomodule: bool = True, **more: Any
    ) -> str:
        return self._client(app).generate_vite_legacy_polyfills(nomodule, **more)

    def generate_vite_ws_client(self, app: str = DEFAULT_APP_NAME, **more: Any) -> str:
        return self._client(app).generate_vite_ws_client(**more)

    def generate_vite_react_refresh_url(self, app: str = DEFAULT_APP_NAME, **more: Any) -> str:
        return self._client(app).generate_vite_react_refresh_url(**more)

    def _client(self, app: str) -> DjangoViteAppClient:
        if (client := self._apps.get(app)) is None:
            raise DjangoViteConfigNotFoundError(f"Cannot find {app} in DJANGO_VITE settings.")
        return client


def _client_class(name: str) -> Any:
    return DjangoViteAppClient if name == STOCK_CLIENT else import_string(name)


def _forget() -> None:
    DjangoViteAssetLoader._instance = None


forget_with_settings(_forget)
