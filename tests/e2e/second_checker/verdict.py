"""From readings to each rule's status and range, and to the verdict."""
from dataclasses import dataclass

from .panel import EXACT
from .sequence import Sequence
from .video import Video

VIDEO_RULES = ("clock.frequency", "clock.period", "clock.duty", "clock.stopped", "sync.polarity", "signal.unknown",
               "signal.stuck", "h.", "v.")


@dataclass
class Result:
    verdict: str | None
    whole_frames: int | None
    statuses: dict
    ranges: dict
    reached: set  # the special cases that the trace met


def judge(panel, name, readings, video):
    """A rule's status and range. A bound counts only if it is already past the limit."""
    counted = [(reading, broken) for reading in readings if (broken := panel.breaks(reading)) or reading.kind == EXACT]
    if not counted:
        return "unchecked", None
    faults = [reading for reading, broken in counted if broken]
    shown = [reading for reading, _ in counted if not (video and video.is_excused(reading))] or [r for r, _ in counted]
    values = [reading.value / (reading.base if panel.rules[name].get("unit") == "frame" else 1) for reading in shown]
    status = "pass"
    if faults:
        status = "warn" if panel.only_warns(name) or (video and all(map(video.is_excused, faults))) else "fail"
    return status, (min(values), max(values)) if panel.has_limits(name) and not any(r.broken for r in faults) else None


def usual_frame_changes(video):
    """Then a limit in frames depends on how far the program has read ahead."""
    lengths = [seconds for _, seconds in video.frame_times]
    return any(2 * lengths[:count].count(lengths[0]) <= count for count in range(1, len(lengths) + 1))


def check(panel, trace):
    sequence = Sequence(panel, trace)
    video = Video(panel, trace, sequence.switched_off) if len(trace.times) else None
    statuses, ranges, readings, left_out = {}, {}, [], False
    for name, rule in panel.rules.items():
        if rule.get("unit") == "frame" and video and usual_frame_changes(video):
            left_out = True
            continue
        if "from" in rule:
            found = list(sequence.readings(name, video.frame_times if video else []))
            statuses[name], ranges[name] = judge(panel, name, found, None)
        elif name.startswith(VIDEO_RULES):
            found = [reading for reading in video.readings if reading.rule == name] if video else []
            statuses[name], ranges[name] = judge(panel, name, found, video)
        else:
            continue
        readings += found
    reached = {f"{r.rule} failed by a bound" for r in readings if r.kind != EXACT and panel.breaks(r)}
    covered = "pass" in statuses.values()
    if video:
        if video.doubtful:
            periods = video.doubtful + [r.value for r in readings if r.rule == "clock.period" and not video.is_excused(r)]
            ranges["clock.period"] = min(periods), max(periods)
            statuses["clock.period"] = "fail" if statuses["clock.period"] == "fail" else "inconclusive"
        covered = video.whole_frames and not video.doubtful
        reached |= {"stall" if stop.is_stall else "stop in doubt" if stop.in_doubt else "restart" for stop in video.stops}
    verdict = "fail" if "fail" in statuses.values() else None if left_out else "pass" if covered else "incomplete"
    # The manual does not say how many lines x or z in a frame hide.
    whole_frames = None if statuses["signal.unknown"] == "fail" else video.whole_frames if video else 0
    return Result(verdict, whole_frames, statuses, ranges, reached)
