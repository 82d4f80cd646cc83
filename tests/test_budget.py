"""Limits of time and size, and the cache that respects them."""

from contextlib import suppress
from types import SimpleNamespace

import pytest

from isocline import budget
from isocline.budget import OverBudget


@pytest.fixture
def clock(monkeypatch):
    """One that moves only when a test moves it."""
    state = SimpleNamespace(now=0.0)
    monkeypatch.setattr(budget, "time", SimpleNamespace(monotonic=lambda: state.now))
    return state


def fits(work=0):
    try:
        budget.spend(work)
    except OverBudget:
        return False
    return True


def test_a_limit_ends_at_its_time_and_with_its_block(clock):
    with budget.limit(10):
        clock.now = 9
        assert fits() and budget.remaining() == 1
        clock.now = 11
        assert not fits() and budget.remaining() == 0
    assert fits()


def test_an_inner_limit_cannot_extend_an_outer_one(clock):
    with budget.limit(1):
        with budget.limit(1000):
            assert budget.remaining() == 1 and not fits(1e8)
        with budget.limit(None):
            assert budget.remaining() == 1


def test_a_larger_budget_allows_larger_steps(clock):
    with budget.limit(None):
        assert budget.remaining() == budget.DEFAULT_SECONDS and not fits(1e9)
    with budget.limit(1000):
        assert fits(1e9)


def test_a_share_leaves_time_for_later_steps(clock):
    with budget.limit(10):
        clock.now = 2
        with budget.share(0.25):
            clock.now = 5
            assert not fits()
        assert fits()


def test_a_cap_bounds_each_step_and_not_their_sum():
    with budget.cap(10), budget.cap(100):
        assert fits(10) and fits(10) and not fits(11)


def test_a_whole_result_is_computed_once():
    calls = []

    @budget.cached
    def double(n):
        calls.append(n)
        return 2 * n

    assert [double(1), double(2), double(1)] == [2, 4, 2] and calls == [1, 2]


def test_a_result_that_time_cut_short_is_not_kept(clock):
    step = budget.cached(fits)
    with budget.limit(1):
        clock.now = 2
        assert not step(5)
    assert step(5)


def test_nor_is_one_that_the_callers_cap_cut_short_or_one_built_on_it():
    inner = budget.cached(fits)
    outer = budget.cached(lambda: inner(5))
    with budget.cap(1):
        assert not outer()
    assert outer()
    with budget.cap(1):
        assert outer()


def test_a_result_under_the_functions_own_cap_is_kept():
    calls = []

    @budget.cached
    def modest():
        calls.append(None)
        with suppress(OverBudget), budget.cap(1):
            budget.spend(5)

    modest()
    modest()
    assert len(calls) == 1


def test_over_budget_passes_through_the_cache():
    step = budget.cached(budget.spend)
    with budget.cap(1), pytest.raises(OverBudget):
        step(5)
    step(5)


def test_progress_reaches_a_listener_only_while_it_listens():
    heard = []
    token = budget.listener.set(lambda *report: heard.append(report))
    budget.progress("sweep", 1, 4)
    budget.listener.reset(token)
    budget.progress("sweep", 2, 4)
    assert heard == [("sweep", 1, 4)]
