"""The figures of a comparison. Expected values are worked out by hand or taken from a table."""

import subprocess
import sys
from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import core
from core import InputError
from core.analysis.comparison import figures, from_plans, labels, statistics
from core.analysis.comparison.population import Population
from core.reports.comparison_tables import scenario_table
from core.store import queries
from core.store.database import Database
from core.wording import comparison as wording
from tests.analysis.stored import population, run, store
from tests.store.support import put_released_store
from tests.support import ROOT, period, task


def costs(**by_method):
    return population(
        *(run(n, method, cost) for method, own in by_method.items() for n, cost in enumerate(own))
    )


def test_every_figure_covers_the_instances_that_all_methods_solved(caplog):
    store(
        *(run(n, "auto", 100, proven=n != 1) for n in range(5)),
        *(run(0, "random", cost, seed) for seed, cost in enumerate([100, 100, None])),
        *(run(1, "random", cost, seed) for seed, cost in enumerate([100, 120])),
        run(2, "random", None),
    )
    auto, random = core.compare()
    assert (auto.instances, auto.runs, auto.best, auto.optimal) == (2, 2, 2, 1)
    assert (random.instances, random.runs, random.without_plan, random.unsolved) == (2, 5, 1, 1)
    assert (random.best, random.cost_gap) == (1, pytest.approx(0.05))
    assert caplog.messages == [
        "Left out: 3 instances with 4 runs. random found no plan on 1. random did not run on 2."
    ]
    found = Population.of(queries.compared_runs(Database()), ["auto", "random"])
    assert "a proven optimum on 1 of them" in wording.basis(found)
    assert "Runs without a plan are in no mean: 1 of random." in wording.basis(found)
    assert core.compare("auto")[0].instances == 5


def test_best_is_the_first_bar_of_the_bands_and_the_start_of_the_profile():
    # By its runs, random is best 6 times in 8. But on two instances of four, one seed is not.
    found = population(
        *(run(n, "auto", 100) for n in range(4)),
        *(run(n, "random", 100 + 10 * (n < 2) * s, s) for n in range(4) for s in (0, 1)),
    )
    assert figures.summary(found)["best"].tolist() == [4, 2]
    assert len(figures.gaps(found).query("method == 'random' and band == 0")) == 2
    steps = figures.profile(found, "cost").query("method == 'random'")
    assert steps[["ratio", "share"]].to_numpy().tolist() == [[1, 0.5], [1.05, 1]]


def test_intervals_are_over_instances_and_the_seeds_stand_apart():
    # The instances' means are 10, 12 and 14, so the margin is t(2) = 4.303 times 2 / sqrt(3).
    # Seed 0 of the first is run twice, and still counts once.
    spreads = {(0, 0): 9, (0, 1): 11, (1, 0): 9, (1, 1): 15, (2, 0): 14}
    pairs = [run(n, "random", 100, seed, spread=value) for (n, seed), value in spreads.items()]
    row = figures.summary(population(*pairs, run(0, "random", 100, spread=9))).iloc[0]
    assert row[["spread", "spread_low", "spread_high"]].tolist() == pytest.approx(
        [12, 7.032, 16.968], abs=1e-3
    )
    assert row["spread_seed_sd"] == pytest.approx(((2 + 18) / 2) ** 0.5)


def test_one_instance_gives_no_interval_however_many_seeds_and_names_it_has():
    store(*(run(0, "random", 100 + seed, seed, name=f"Copy {seed}") for seed in range(4)))
    (row,) = core.compare()
    assert (row.instances, row.cost, row.cost_low, row.cost_high) == (1, 101.5, None, None)
    assert row.cost_seed_sd == pytest.approx(np.std(range(4), ddof=1))


def test_an_interval_stays_within_what_the_measure_can_be():
    row = figures.summary(costs(auto=[100] * 3, random=[100, 100, 130])).iloc[1]
    assert (row["cost_gap_low"], row["cost_gap_high"]) == (0, pytest.approx(0.5303, abs=1e-4))


def test_paired_differences_are_corrected_for_the_number_of_methods():
    # Six differences of one sign have p = 2 / 2^6, which passes alone but not as one of two.
    dearer, mixed = [101, 102, 103, 104, 105, 106, 100], [99, 102, 97, 104, 95, 106, 100]
    (alone,) = figures.paired(costs(auto=[100] * 7, random=dearer), "cost", "auto").itertuples()
    assert (alone.difference, alone.wins, alone.ties, alone.losses) == (3, 0, 1, 6)
    assert (alone.p, alone.verdict) == (1 / 32, "worse")
    assert alone.difference_low == pytest.approx(3 - 2.447 * (28 / 6 / 7) ** 0.5, abs=1e-3)
    both = figures.paired(costs(auto=[100] * 7, random=dearer, anneal=mixed), "cost", "auto")
    row = both.set_index("method").loc["random"]
    assert (row["p"], row["verdict"]) == (1 / 16, "not clear")


@given(st.lists(st.integers(-4, 4), max_size=11))
def test_the_signed_rank_test_counts_all_choices_of_signs_also_with_ties(differences):
    unequal = np.array([value for value in differences if value], float)
    ranks = stats.rankdata(np.abs(unequal))
    seen = abs(np.sign(unequal) @ ranks)
    extreme = [abs(np.dot(signs, ranks)) >= seen for signs in product((1, -1), repeat=len(ranks))]
    assert statistics.signed_rank(np.array(differences, float)).p == pytest.approx(np.mean(extreme))


@pytest.mark.parametrize(("wins", "losses"), [(15, 5), (40, 24), (1050, 960)])
def test_differences_of_one_size_give_the_sign_test(wins, losses):
    test = statistics.signed_rank(np.array([1.0] * wins + [-1.0] * losses))
    assert test == (pytest.approx(stats.binomtest(wins, wins + losses).pvalue), 1)


def test_fifteen_wins_to_five_are_clear():
    found = costs(auto=[200] * 20, random=[300] * 15 + [100] * 5)
    (row,) = figures.paired(found, "workers", "auto").itertuples()
    assert (round(row.p, 3), row.verdict) == (0.041, "worse")


def test_very_many_differences_take_the_normal_distribution_with_its_correction_for_ties():
    differences = np.random.default_rng(0).integers(-9, 11, 3000).astype(float)
    expected = stats.wilcoxon(differences, method="asymptotic").pvalue
    assert statistics.signed_rank(differences).p == pytest.approx(expected)


def test_holm_keeps_the_order_of_the_p_values():
    assert statistics.holm([0.04, 0.01, 0.03, 0.9]) == pytest.approx([0.09, 0.04, 0.09, 0.9])


@pytest.mark.parametrize(
    ("auto", "random", "headline"),
    [
        ([100] * 6, [110] * 6, "auto gives the lowest cost."),
        ([100] * 6 + [None], [110] * 7, "auto gives the lowest cost where it finds a plan."),
        ([100] * 5, [110] * 5, "No method is clearly the cheapest."),
        ([100] * 9, [100] * 8 + [900], "No method is clearly the cheapest."),
        # The mean favours auto, and the ranks favour random.
        ([101] * 19 + [100], [100] * 19 + [900], "No method is clearly the cheapest."),
        ([100] * 3, [100] * 3, "auto and random give the same cost on all 3 instances."),
        ([100], [900], "One instance is too few to name a winner."),
        ([100, None], [None, 100], "These methods have no solved instance in common."),
    ],
)
def test_the_headline_names_a_winner_only_when_the_data_do(auto, random, headline):
    assert wording.conclusion(costs(auto=auto, random=random)).headline == headline


def test_methods_that_are_always_alike_tie():
    found = costs(auto=[100] * 7, anneal=[100] * 7, random=[110] * 7)
    assert wording.conclusion(found).headline == "anneal and auto tie for the lowest cost."


def alike(**by_method):
    """Twelve instances. Each method has one cost, spread and runtime, but auto wins once."""
    return population(
        *(
            run(n, method, cost - (n == 0 and method == "auto"), spread=spread, runtime=runtime)
            for method, (cost, spread, runtime) in by_method.items()
            for n in range(12)
        )
    )


def test_where_cost_names_no_winner_the_headline_says_what_does():
    found = alike(auto=(100, 1, 1), anneal=(100, 40, 0.004), random=(150, 90, 0.001))
    conclusion = wording.conclusion(found)
    assert conclusion.headline == "No method is clearly the cheapest, but auto leads on spread."
    assert conclusion.reason.endswith("random is clearly dearer.")
    assert conclusion.leads == (
        "Spread: auto averages 1.0 min, against 40.0 min for anneal.",
        "Runtime: anneal averages 4.0 ms, against 1.00 s for auto.",
    )


@pytest.mark.parametrize(
    ("third", "ending"),
    [
        ((100, 1, 1), "cheapest, but they differ in spread."),
        ((150, 0, 1), "cheapest, but of the 2 cheapest, auto leads on spread."),
    ],
)
def test_a_lead_that_is_shared_or_only_among_the_cheapest_says_so(third, ending):
    found = alike(auto=(100, 1, 1), anneal=(100, 40, 1), random=third)
    assert wording.conclusion(found).headline.endswith(ending)


def test_the_runtime_profile_is_against_the_fastest_on_each_instance():
    times = {"auto": [1, 8], "random": [2, 2]}
    found = population(
        *(run(n, name, 100, runtime=t) for name, own in times.items() for n, t in enumerate(own))
    )
    assert figures.profile(found, "runtime").to_numpy().tolist() == [
        ["auto", 1, 0.5],
        ["auto", 4, 1],
        ["random", 1, 0.5],
        ["random", 2, 1],
        ["random", 4, 1],
    ]


def test_scenarios_divide_the_same_instances():
    found = population(
        *(
            run(n, m, 100, spread=n, scenario="AAB"[n])
            for n in range(3)
            for m in ("auto", "random")
        ),
        run(3, "auto", 100, spread=90, scenario="B"),
    )
    rows = figures.by_scenario(found).query("method == 'auto'")
    assert rows[["scenario", "instances", "spread"]].to_numpy().tolist() == [
        ["A", 2, 0.5],
        ["B", 1, 2],
    ]
    assert rows["spread_high"].isna().tolist() == [False, True]


def test_scenarios_that_hold_the_same_plants_keep_their_own_runs():
    found = population(
        *(run(n, "auto", 100, spread=10, scenario="Quick", limit=1) for n in range(2)),
        *(run(n, "auto", 100, 1, spread=2, scenario="Thorough") for n in range(2)),
        *(run(n, "random", 200, spread=50, scenario="Thorough") for n in range(2)),
        run(2, "auto", None, scenario="Too tight"),
    )
    columns = ["scenario", "method", "instances", "spread", "missing", "time_limit"]
    assert scenario_table(found, ["spread"]).data[columns].fillna(-1).to_numpy().tolist() == [
        ["Quick", "auto", 2, 10, "", "1"],
        ["Thorough", "auto", 2, 2, "", "30"],
        ["Thorough", "random", 2, 50, "", "30"],
        ["Too tight", "auto", 0, -1, "no plan", "30"],
    ]


def test_a_method_with_several_time_limits_on_one_instance_is_several_methods():
    store(
        *(run(n, "auto", 150, limit=0.5, batch="quick") for n in range(2)),
        *(run(n, "auto", 100, batch="slow") for n in range(2)),
        *(run(n, "random", 200, batch="slow") for n in range(2)),
    )
    rows = [("auto (30 s)", 100, "30"), ("auto (0.5 s)", 150, "0.5"), ("random", 200, "30")]
    for choice, expected in ((None, rows), ("Auto", rows[:2]), ("auto (0.5 s)", rows[1:2])):
        assert [(r.method, r.cost, r.time_limit) for r in core.compare(choice)] == expected
    assert [row.method for row in core.compare(batch="quick")] == ["auto"]


def test_fewer_methods_are_offered_only_if_they_cover_much_more():
    assert costs(auto=[1] * 9, random=[1] * 8, anneal=[1]).widest_choice() == (
        ["auto", "random"],
        8,
    )
    assert costs(auto=[1] * 9, random=[1] * 8).widest_choice() is None


def test_filters_and_differing_time_limits(caplog):
    store(
        run(0, "auto", 100, batch="one", scenario="A", limit=10),
        run(0, "random", 150, batch="two", scenario="A"),
        run(1, "auto", 300, batch="two", scenario="B"),
        run(1, "random", 300, batch="two", scenario="B"),
    )
    assert [row.time_limit for row in core.compare()] == ["10 or 30", "30"]
    assert "Time limits differ" in caplog.text
    assert [(row.method, row.cost) for row in core.compare(batch="one")] == [("auto", 100)]
    # The gap is against the best stored run, also if a filter hides that.
    assert core.compare("Random", "A", "two")[0].cost_gap == 0.5
    for wrong, words in (
        ({"methods": "randon"}, 'Did you mean "random"'),
        ({"scenarios": ["C"]}, 'scenario "C"'),
        ({"batch": "three"}, 'batch "three"'),
        ({"methods": [1]}, "methods must be a name"),
        ({"variation": -1}, "variation must be"),
        ({"store": "runs.duckdb"}, "must be a core.Store"),
    ):
        with pytest.raises(InputError, match=words):
            core.compare(**wrong)


def test_an_empty_store_gives_an_empty_table_with_its_columns():
    assert {"method", "cost_gap_low", "walking_high"} <= set(core.compare().to_frame())


def test_a_share_is_of_the_shift_and_not_of_the_horizon():
    crew = [core.Worker("A", shift=period(0, 100)), core.Worker("B", shift=period(100, 200))]
    tasks = [task("T", "M", 0, 0, 30), task("U", "M", 100, 100, 10)]
    plant = core.Instance.build(tasks, workers=crew, horizon=period(0, 200))
    core.Store().save_run(plant, core.solve(plant, "random"))
    (row,) = core.compare()
    assert (row.spread, row.spread_share, row.deviation_share) == (20, 0.2, 0.2)


def test_punctuality_is_the_stress_tests_also_for_released_runs(database, monkeypatch):
    put_released_store(database)
    expected = core.stress(*core.Store().load_run(4), 0.5).on_time_tasks
    assert expected < 1
    assert core.compare("random+insertion")[0].on_time_tasks is None
    assert core.compare("random+insertion", variation=0.5)[0].on_time_tasks == expected
    assert core.compare("random+insertion", variation=0)[0].on_time_tasks == 1
    monkeypatch.delattr(from_plans, "stress")
    assert core.compare("random+insertion", variation=0.5)[0].on_time_tasks == expected
    Database().delete(runs=[4])
    assert Database().rows("FROM stored_punctuality") == []


def test_plans_that_were_tested_before_an_interruption_count_only_with_the_rest(database):
    def interrupt(done, count):
        raise KeyboardInterrupt

    put_released_store(database)
    runs = queries.compared_runs(Database())
    found = Population.of(runs, ["random+insertion", "milp-minmax (no warm start)"])
    with pytest.raises(KeyboardInterrupt):
        from_plans.Punctuality(Database(), 0.2, {}).test(found, interrupt)
    later = from_plans.Punctuality(Database(), 0.2, {})
    assert (later.untested(found), later.added_to(found).has_punctuality) == ([4], False)


@pytest.mark.parametrize(
    ("names", "short"),
    [
        (
            [f"Generated, 38 tasks, 8 machines, seed {seed}" for seed in (0, 1)],
            ["seed 0", "seed 1"],
        ),
        (
            ["Demo", *(f"Generated, {n} tasks, 8 machines, seed 0" for n in (38, 60))],
            ["Demo", "Generated, 38 tasks", "Generated, 60 tasks"],
        ),
        (
            [f"export_of_the_moulding_hall_{day}_early_shift_final" for day in ("mon", "tue")],
            ["…hall_mon_early_shift_fin…", "…hall_tue_early_shift_fin…"],
        ),
        (
            ["x" * 30 + end + "x" * 30 for end in "ab"],
            [f"{'x' * 13}…{'x' * 12} #{n}" for n in (1, 2)],
        ),
    ],
)
def test_labels_tell_instances_apart(names, short):
    plants = pd.DataFrame({"instance": names, "scenario": ""})
    assert labels.short_names(plants.assign(instance_id=plants.index + 1)) == short


def test_namesakes_get_their_scenario_or_their_number():
    found = population(*(run(n, "auto", 1, name="Hall", scenario="ABB"[n]) for n in range(3)))
    assert found.instances["name"].tolist() == ["Hall · A", "Hall #2", "Hall #3"]


def test_solving_loads_no_scipy_and_leaves_it_to_be_imported():
    program = (
        "import sys, core; core.solve(core.generate(tasks=8));"
        "assert 'scipy' not in sys.modules; import scipy"
    )
    subprocess.run([sys.executable, "-c", program], check=True, cwd=ROOT)
