"""Every kind of node and item, by its number."""

from . import backlog, branches, choices, clauses, convoy, duals, fronts, queues, refutation, shares
from .walk import ItemRule, NodeRule

NODES: dict[int, NodeRule] = {
    0: shares.done,
    1: branches.branch,
    2: shares.shares,
    3: branches.groups,
    4: duals.duals,
    5: branches.part,
    6: choices.choose,
    7: branches.split,
    8: branches.turn,
    16: convoy.convoy,
    17: queues.queues,
    32: refutation.refutation,
    33: fronts.fronts,
}

ITEMS: dict[int, ItemRule] = {
    6: choices.choice_item,
    18: backlog.backlog_item,
    19: clauses.clause_item,
}
