"""Connects to a Dask cluster, which is the extra ``cluster``."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from optimise._errors import InputError

if TYPE_CHECKING:
    from optimise.study._sweep._dask import Cluster

_SCHEMES = ("tcp", "tls")


@contextmanager
def cluster_at(address: str) -> Iterator["Cluster"]:
    """The cluster of the scheduler at ``address``, whose workers have been checked."""
    _check_address(address)
    if find_spec("distributed") is None:
        raise InputError('a scheduler needs Dask. In your clone, run: pip install ".[cluster]"')
    from optimise.study._sweep._dask import connected

    with _quiet("distributed"), _quiet("distributed.client"), connected(address) as cluster:
        yield cluster


def _check_address(address: str) -> None:
    try:
        parts = urlsplit(address)
        valid = parts.scheme in _SCHEMES and parts.hostname and parts.port
        valid = valid and address == f"{parts.scheme}://{parts.netloc}" and not parts.username
    except (ValueError, AttributeError):
        valid = False
    if not valid:
        raise InputError(
            f"the scheduler {address!r} is not an address. Give the one that 'dask scheduler' "
            "prints, as in tcp://host:8786."
        )


@contextmanager
def _quiet(name: str) -> Iterator[None]:
    """Dask logs tracebacks of what we report in a sentence."""
    logger = logging.getLogger(name)
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        logger.setLevel(level)
