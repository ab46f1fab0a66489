"""The `patina` command on logs."""

from figure import Figure, Figures
from loads import first_log, messages, platform_name, readings, simulate
from rig import BASELINES, EVERY_METHOD, PYTHON, Rig, Word, median_seconds, run


def peak_megabytes(*command: Word) -> float:
    """From GNU time: a child of this large process would inherit its peak."""
    return int(run("/usr/bin/time", "-f", "%M", "-o", "/dev/stdout", *command).split()[-1]) / 977


def replay(rig: Rig) -> Figures:
    log, longer = (first_log(simulate(rig, 1, days)) for days in (730, 7300))
    numpy_script: list[Word] = [PYTHON, BASELINES / "numpy_events.py", log]
    events = run(rig.patina, "replay", log, "--events", "--format", "json").count("\n")
    if events != int(run(*numpy_script)):
        raise RuntimeError("the baseline finds other events than Patina")

    command: list[Word] = [rig.patina, "replay", *EVERY_METHOD]
    seconds, numpy, one_core, ten_times = median_seconds(
        [*command, log], numpy_script, ["taskset", "-c", "0", *command, log], [*command, longer],
        rounds=9)
    yield Figure("Replay of a two-year log", 1 / seconds, "logs/s", ("numpy", 1 / numpy),
                 at_least=4)
    yield Figure("  on one core", 1 / one_core, "logs/s", ("numpy", 1 / numpy))
    yield Figure("  ten times the history", ten_times, "s", ("two years", seconds), at_most=10)
    yield Figure("  its memory", peak_megabytes(rig.patina, "replay", longer), "MB",
                 ("two years", peak_megabytes(rig.patina, "replay", log)), at_most=1.1)


def mixed(rig: Rig) -> Figures:
    """One file of 100,000 readings, in which the platforms take turns."""
    def capture(platforms: int) -> str:
        series = readings(rig, 35)[:100_000 // platforms]
        return "".join(f"{topic} {payload.decode()}\n"
                       for topic, payload in messages(series, platforms))

    def table(platforms: int) -> str:
        header, *rows = first_log(simulate(rig, 1, 35)).read_text().splitlines()
        return f"platform,{header}\n" + "".join(
            f"{platform_name(number)},{row}\n"
            for row in rows[:100_000 // platforms] for number in range(platforms))

    for form in (capture, table):
        commands: list[list[Word]] = []
        for platforms in (1000, 10):
            log = rig.folder() / "log.txt"
            log.write_text(form(platforms))
            commands.append([rig.patina, "replay", log, *EVERY_METHOD])
        many, few = median_seconds(*commands, rounds=5)
        yield Figure(f"One {form.__name__} of 100,000 readings, over 1,000 platforms", many, "s",
                     ("10 platforms", few), at_most=5)


def cores(rig: Rig) -> Figures:
    many, twelve = simulate(rig, 48, 63, "chamber"), simulate(rig, 12, 63, "chamber")
    model = rig.folder() / "model.toml"
    commands: dict[str, list[Word]] = {
        "Replay of 48 platforms": ["replay", many / "logs", *EVERY_METHOD],
        "Fit of 12 platforms": ["fit", twelve / "logs", "--panels", twelve / "panels.csv",
                                "-o", model]}
    for work, arguments in commands.items():
        command: list[Word] = [rig.patina, *arguments, "--profile", "chamber"]
        one: list[Word] = ["taskset", "-c", "0", *command]
        two: list[Word] = ["taskset", "-c", "0,1", *command]
        if run(*one) != run(*two):
            raise RuntimeError(f"{work}: the output depends on the cores")
        twice: list[Word] = ["sh", "-c", 'taskset -c 0 "$@" & taskset -c 1 "$@"; wait', "sh"]
        shared, alone, apart = median_seconds(two, one, [*twice, *command], rounds=9)
        yield Figure(f"{work} on 2 cores, {shared:.2f} s", 1 / shared, "runs/s",
                     ("1 core", 1 / alone), at_least=1.7)
        yield Figure("  the machine's limit: a run on each core", 2 / apart, "runs/s",
                     ("1 core", 1 / alone))
