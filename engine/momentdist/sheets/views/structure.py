"""The drawing of the structure: members, supports, springs, hinges and names."""

from collections.abc import Iterator

from momentdist.sheets.views.drawing import MOST_LABELS, Canvas, Point

# In pixels, for a support under its joint.
_TRIANGLE = [(0, 0), (-8, -13), (8, -13), (0, 0)]
_HATCH = [[(-12, 0), (12, 0)], *([(x, 0), (x - 5, -6)] for x in (-12, -6, 0, 6, 12))]
_SYMBOLS = {
    "fixed": _HATCH,
    "pinned": [_TRIANGLE, *([(x, y - 13) for x, y in path] for path in _HATCH)],
    "roller": [_TRIANGLE, [(-12, -18), (12, -18)]],
    "guided": [[(-10, 0), (10, 0)], *([(x, y - 5) for x, y in path] for path in _HATCH)],
}
_SYMBOLS["roller-x"] = _SYMBOLS["roller"]
_SPRING = [[(0, 0), (0, -4), (5, -6), (-5, -10), (5, -14), (-5, -18), (0, -20), (0, -24)], [(-9, -24), (9, -24)]]
_COIL = [[(0, 0), (4, 3), (0, 7), (-7, 0), (0, -9), (11, 0), (0, 12)]]


def draw_structure(canvas: Canvas) -> None:
    geometry, block, pixel = canvas.geometry, canvas.data("the structure"), canvas.pixel
    model, series = geometry.model, [canvas.frame]
    for style, paths, column in (("supports", list(_supports(canvas)), 0), ("hinges", list(_hinges(canvas)), 2)):
        if paths:
            series.append(canvas.lines(style, block, paths, column))
    joints = [(joint.joint, (joint.x + 11 * pixel, joint.y + 9 * pixel)) for joint in model.joints][:MOST_LABELS]
    members = [
        (
            member.member,
            canvas.point(m, member.length / 2, -pixel * (9 + 3 * len(member.member) * abs(geometry.sin[m]))),
        )
        for m, member in enumerate(model.members)
    ]
    series += canvas.labels(block, joints, 4, "joint")
    series += canvas.labels(block, members if len(joints) + len(members) <= MOST_LABELS else [], 7, "member")
    canvas.draw("Structure" + ": every joint is held horizontally" * geometry.braced, series)


def _supports(canvas: Canvas) -> Iterator[list[Point]]:
    geometry = canvas.geometry
    for j, joint in enumerate(geometry.model.joints):
        e = geometry.ends_at[j][0]
        away = [(1 if e % 2 else -1) * float(own[e // 2]) for own in (geometry.cos, geometry.sin)]
        side, down = (1.0 if away[0] > 0 else -1.0, 0.0), (0.0, -1.0)
        lone = len(geometry.ends_at[j]) == 1
        facing = {"fixed": tuple(away) if lone else down, "guided": side, "roller-x": side}.get(joint.support, down)
        symbols = [(_SYMBOLS.get(joint.support, []), facing), (_SPRING * bool(joint.kx), side)]
        symbols += [(_SPRING * bool(joint.ky), down), (_COIL * bool(joint.kr), down)]
        for paths, (x, y) in symbols:
            for path in paths:
                yield [
                    (joint.x - canvas.pixel * (u * y + v * x), joint.y + canvas.pixel * (u * x - v * y))
                    for u, v in path
                ]


def _hinges(canvas: Canvas) -> Iterator[list[Point]]:
    for m, member in enumerate(canvas.geometry.model.members):
        places = zip((7 * canvas.pixel, member.length - 7 * canvas.pixel), member.released, strict=True)
        for x in [x for x, released in places if released] + [member.hinge] * bool(member.hinge):
            yield [canvas.point(m, x, 0)]
