"""How each method's time grows with the number of places."""

from inputs import points
from matplotlib.figure import Figure
from measure import timed

import travelator as tv

SIZES = (1000, 10_000, 100_000, 1_000_000)
WALKWAY = tv.Walkway(3)
LINK = WALKWAY.at((0.1, 0.2), (0.8, 0.7))
METHODS = {
    "locate: auto": lambda xy: tv.locate(xy, WALKWAY),
    "locate: chan": lambda xy: tv.locate(xy, WALKWAY, method="chan"),
    "locate: rotate": lambda xy: tv.locate(xy, WALKWAY, method="rotate"),
    "locate: grid": lambda xy: tv.locate(xy, WALKWAY, method="grid"),
    "diameter: auto": lambda xy: tv.diameter(xy, LINK),
    "diameter: disks": lambda xy: tv.diameter(xy, LINK, method="disks"),
}


def measure(shape):
    for solve in METHODS.values():
        solve(points(shape, 20_000))  # load the kernels
    times = {name: [] for name in METHODS}
    for size in SIZES:
        xy, answers = points(shape, size), {}
        for name, solve in METHODS.items():
            time, answers[name] = timed(
                lambda solve=solve, xy=xy: solve(xy), 3 if "auto" in name else 1
            )
            times[name].append(time)
        for name, answer in answers.items():
            ratio = answer.time / answers[name.split()[0] + " auto"].time
            assert 1 - 1e-6 <= ratio <= (1.05 if name.endswith(("rotate", "grid")) else 1 + 1e-6), (
                name
            )
        print(shape, size, {name: round(each[-1], 4) for name, each in times.items()}, flush=True)
    return times


def plot(path):
    figure = Figure(figsize=(9, 4.2), layout="constrained")
    for ax, shape in zip(figure.subplots(1, 2, sharey=True), ("uniform", "circle"), strict=True):
        for name, times in measure(shape).items():
            ax.loglog(
                SIZES, times, marker="o", linestyle="--" if "diameter" in name else "-", label=name
            )
        ax.loglog(
            SIZES,
            [size / 2e6 for size in SIZES],
            color="grey",
            linestyle=":",
            label="linear growth",
        )
        ax.set(
            title="Uniform in a square" if shape == "uniform" else "On a circle", xlabel="Places"
        )
        ax.grid(linewidth=0.3)
    figure.axes[0].set_ylabel("Seconds")
    figure.legend(*ax.get_legend_handles_labels(), loc="outside right center", frameon=False)
    figure.savefig(path, dpi=110)
