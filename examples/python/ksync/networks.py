"""What a network may do to a message."""

from typing import NamedTuple

UNORDERED, LOSSY, DUPLICATING, OWN = 1, 2, 4, 8


class Network(NamedTuple):
    """With none of these, it is reliable and FIFO. One that is `duplicating` is unordered too."""

    unordered: bool = False
    lossy: bool = False
    duplicating: bool = False


def bits_of(network: Network) -> int:
    if not isinstance(network, Network):
        raise TypeError(f"network must be a ksync.Network, not {network!r}")
    return sum(bit for bit, is_set in zip((UNORDERED, LOSSY, DUPLICATING), network) if is_set)
