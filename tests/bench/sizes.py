"""The models that each part of the benchmark runs, and their sizes."""

# On pairs, sizes at which pan takes 3 s or more, or else the largest that Spin accepts.
ON_PAIRS = {
    "burst": 7,
    "ring": 200,
    "pipeline": 255,
    "alltoall": 6,
    "clients": 15,
    "commit": 12,
    "philosophers": 6,
}
ON_MAILBOXES = {
    "burst": 7,
    "ring": 64,
    "pipeline": 64,
    "clients": 9,
    "commit": 14,
    "philosophers": 5,
}
LARGE_FOR_VERIFY = {
    "burst": 256,
    "ring": 1000,
    "pipeline": 1000,
    "clients": 1000,
    "commit": 40,
    "strict-commit": 40,
    "alltoall": 16,
    "philosophers": 16,
    "alltoall-forever": 5,
}
LARGE_ON_MAILBOXES = [
    ("burst", 256),
    ("ring", 64),
    ("ring", 256),
    ("pipeline", 64),
    ("clients", 63),
    ("commit", 16),
    ("commit", 40),
    ("strict-commit", 40),
    ("alltoall", 5),
    ("alltoall-forever", 5),
    ("philosophers", 6),
]
FOR_CAPACITY = {
    "burst": (256, 256),
    "ring": (1000, 1),
    "pipeline": (1000, 0),
    "clients": (1000, 0),
    "commit": (40, 0),
    "philosophers": (16, 0),
}
FOR_THREADS = [
    ("verify", "roll-call", 21),
    ("verify", "philosophers", 5000),
    ("verify", "clients", 3500),
    ("degree", "philosophers", 15),
    ("verify", "raft", 5),
    ("verify", "raft", 7),
]
ACTORS_FOR_THREADS = "registers.abd(3, unordered=False)"

# Beside the rows of the public table of large models, and with its columns.
DEEP_BUGS = ['replication.raft(5, 3, 2, mistake="any log")\t']

# Modules of examples/actors, with a size and other arguments.
ALGORITHMS: list[tuple[str, int, dict[str, int], str]] = [
    ("window", 8, {}, "pairs"),
    ("paxos", 9, {}, "pairs"),
    ("paxos", 5, {"proposers": 3}, "pairs"),
    ("echo", 8, {}, "pairs"),
    ("raft", 5, {}, "pairs"),
    ("mutex", 5, {}, "pairs"),
    ("paxos", 7, {}, "mailboxes"),
    ("raft", 4, {}, "mailboxes"),
    ("echo", 7, {}, "mailboxes"),
]
# A size, and a length of queues at which no sender waits. For window there is no such length.
ALGORITHMS_FOR_SPIN = {
    "window": (3, 3),
    "paxos": (5, 2),
    "echo": (6, 1),
    "raft": (3, 3),
    "mutex": (3, 2),
}
FOR_THE_WEB = [
    ("verify", "ring", 1000),
    ("verify", "clients", 1000),
    ("verify", "roll-call", 19),
    ("verify", "paxos", 9),
    ("verify", "window", 6),
    ("capacity", "clients", 1000),
    ("degree", "philosophers", 13),
]
