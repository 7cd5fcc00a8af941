"""Belief propagation between tasks and workers, where starts are fixed.

A *link* joins a worker and a task that they may do. A task wants exactly one of its links, and a
worker wants links that do not overlap. In each sweep a task tells every link how little it is
wanted elsewhere, and each worker answers with an *offer*: the odds of taking it, over all their
possible days. A *leaning* toward the best offers grows until every task has made up its mind.
"""

from typing import NamedTuple

import numpy as np

from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.compile import entry, inner
from core.methods.anneal.kernels.state import Records

LINK = np.dtype(
    [
        ("task", "i8"),
        ("onward", "i8"),  # the worker's first link that can follow it, counted from their first
        ("offer", "f8"),
        ("leaning", "f8"),
        ("taste", "f8"),  # a random part of the leaning, which tells like workers apart
    ]
)
BIDDER = np.dtype(
    [
        ("first", "i8"),  # the worker's links, in order of time
        ("count", "i8"),
        ("price", "f8"),  # in mean prices
        ("worth", "f8"),  # the log of the odds of being hired, if that were free
        ("leaning", "f8"),  # the part of `worth` that comes from earlier sweeps
    ]
)
LOT = np.dtype([("offers", "f8"), ("best", "f8"), ("link", "i8")])
"""For a task: the sum of its offers times their leanings, the best of those, and its link."""
STEP = np.dtype(
    [
        ("wanted", "f8"),  # the task's message
        ("days", "f8"),  # the log of the weight of all ways to spend the day from here on
        ("take", "f8"),  # the chance that a worker who is free here takes the task
        ("free", "f8"),  # the chance of being free here
    ]
)
TINY, HUGE = 1e-9, 1e12


class Market(NamedTuple):
    links: Records
    bidders: Records
    lots: Records
    steps: Records
    """Room for one worker's links, and one more."""


@entry
def haggle(market: Market, budget: float, first: int, stop: int, rounds: int) -> bool:
    """Some of so many rounds. True as soon as the best offers fit together and the budget."""
    for number in range(first, stop):
        for _ in range(tuning.SWEEPS_PER_ROUND):
            _sum_offers(market)
            rate = _rate(market, budget)
            for worker in range(len(market.bidders)):
                _answer(market, worker, rate)
        _lean(market, _rate(market, budget), (number + 1) / rounds)
        if _settled(market, budget):
            return True
    return False


@inner
def _sum_offers(market: Market) -> None:
    for lot in market.lots:
        lot.offers = 0.0
    for link in market.links:
        market.lots[link.task].offers += link.offer * link.leaning


@inner
def _rate(market: Market, budget: float) -> float:
    """What a mean price must take off the log odds, so that the crew is expected to fit."""
    low = high = 0.0
    for bidder in market.bidders:
        high = max(high, (bidder.worth + 30) / max(bidder.price, 0.01))
    for _ in range(25):
        middle, spent = (low + high) / 2, 0.0
        for bidder in market.bidders:
            spent += bidder.price * _chance(bidder.worth - middle * bidder.price)
        low, high = (middle, high) if spent > budget else (low, middle)
    return high


@inner
def _chance(log_odds: float) -> float:
    return float(1 / (1 + np.exp(min(-log_odds, 700.0))))


@inner
def _answer(market: Market, worker: int, rate: float) -> None:
    """New offers, from a pass backward over the worker's day and one forward."""
    bidder, steps = market.bidders[worker], market.steps
    steps[bidder.count].days = steps[bidder.count].free = 0.0
    for index in range(bidder.count - 1, -1, -1):
        link, step, passed = market.links[bidder.first + index], steps[index], steps[index + 1].days
        offers = market.lots[link.task].offers
        step.wanted = link.leaning / max(offers - link.offer * link.leaning, TINY * offers)
        odds = step.wanted * np.exp(steps[link.onward].days - passed)
        step.days, step.take, step.free = passed + np.log(1 + odds), odds / (1 + odds), 0.0
    bidder.worth = steps[0].days + bidder.leaning
    steps[0].free = _chance(bidder.worth - rate * bidder.price)
    for index in range(bidder.count):
        link, step = market.links[bidder.first + index], steps[index]
        taken = step.free * step.take
        steps[link.onward].free += taken
        steps[index + 1].free += step.free - taken
        offer = min(max(taken / max(1 - taken, TINY) / step.wanted, 1 / HUGE), HUGE)
        offer = np.sqrt(offer * link.offer)  # going only half way keeps the offers from swinging
        lot, own = market.lots[link.task], offer * link.leaning
        lot.offers = max(lot.offers + own - link.offer * link.leaning, own)
        link.offer = offer


@inner
def _lean(market: Market, rate: float, strength: float) -> None:
    """Favour each link and worker by a power of their odds. At a power of 1, choices freeze."""
    for lot in market.lots:
        lot.best = 0.0
    for number, link in enumerate(market.links):
        lot = market.lots[link.task]
        if link.offer * link.leaning > lot.best:
            lot.best, lot.link = link.offer * link.leaning, number
    for link in market.links:
        share = link.offer * link.leaning / market.lots[link.task].best
        link.leaning = link.taste * max(share, TINY) ** strength
    for bidder in market.bidders:
        bidder.leaning = strength * min(max(bidder.worth - rate * bidder.price, -46.0), 46.0)


@inner
def _settled(market: Market, budget: float) -> bool:
    spent = 0.0
    for bidder in market.bidders:
        free_from = 0
        for index in range(bidder.count):
            link = market.links[bidder.first + index]
            if market.lots[link.task].link == bidder.first + index:
                if index < free_from:
                    return False
                free_from = link.onward
        spent += bidder.price if free_from else 0.0
    return spent <= budget + TINY
