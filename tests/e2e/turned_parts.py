"""Random solids of revolution: their measures by arithmetic, and the many ways to write them."""

import cmath
import math
from typing import NamedTuple

from step_text import Step, listed, real, reals

TURN = math.tau


class Piece(NamedTuple):
    """Of a profile, in the complex plane of radius + i height. An arc turns left by `sweep`."""
    start: complex
    end: complex
    sweep: float = 0

    @property
    def centre(self):
        centre = self.start + (self.end - self.start) / (1 - cmath.exp(1j * self.sweep))
        return complex(0, centre.imag) if abs(centre.real) < 1e-9 else centre

    def at(self, t):
        """The point and the derivative."""
        if not self.sweep:
            return self.start + t * (self.end - self.start), self.end - self.start
        arm = (self.start - self.centre) * cmath.exp(1j * self.sweep * t)
        return self.centre + arm, 1j * self.sweep * arm

    def reach(self, way):
        points = [self.start, self.end]
        if self.sweep:
            t = cmath.phase(way / (self.start - self.centre)) / self.sweep
            points += [self.at(t)[0]] if 0 < t < 1 else []
        return max((point * way.conjugate()).real for point in points)

    def moved_inward(self, distance):
        start, end = ((lambda point, speed: point + 1j * speed / abs(speed) * distance)(*self.at(t))
                      for t in (0, 1))
        return Piece(start, end, self.sweep)


def random_profile(rng):
    """Anticlockwise. One that is closed along the axis has apexes, poles or a horn there."""
    if rng.random() < 0.35:
        count = rng.randint(3, 5)
        corners = [14 + cmath.rect(rng.uniform(5, 8), TURN * (i + rng.uniform(0, 0.3)) / count)
                   for i in range(count)]
        return [Piece(a, b, rng.choice([0, rng.uniform(-0.5, 1.5)]))
                for a, b in zip(corners, corners[1:] + corners[:1])]
    low, high = complex(rng.uniform(6, 9), -3), complex(rng.uniform(6, 9), 3)
    if rng.random() < 0.4:
        high = complex(low.real, 3)
    pieces = [Piece(low, high, rng.choice([0, 0, rng.uniform(-1, 2)]))]
    for rim, up in (high, 1), (low, -1):
        form = rng.choice(["flat", "cone", "ball", "apple", "lemon", "horn"])
        rise = {"flat": 0, "horn": rim.real}.get(form, rng.uniform(2, 11))
        ball = 2 * math.atan2(rise, rim.real)
        sweep = {"ball": ball, "lemon": ball / 2, "apple": ball + 0.5, "horn": -math.pi / 2}
        tip = complex(0, rim.imag + up * rise)
        ends = (rim, tip) if up > 0 else (tip, rim)
        pieces.insert(len(pieces) * (up > 0), Piece(*ends, sweep.get(form, 0)))
    return pieces


def along(profile, density):
    """Boole's rule."""
    count, weights = 400, [14, 32, 12, 32]
    return sum((7 if i in (0, count) else weights[i % 4]) * density(*piece.at(i / count))
               for piece in profile for i in range(count + 1)) * 2 / 45 / count


def exact_measures(profile, angle, frame, origin):
    """Of the profile turned from 0 to `angle`; the frame's rows are its axes."""
    def section(a, b):
        return along(profile, lambda p, d: p.real ** (a + 1) / (a + 1) * p.imag ** b * d.imag)

    c, s = math.sin(angle), 1 - math.cos(angle)
    cc, cs = angle / 2 + math.sin(2 * angle) / 4, math.sin(angle) ** 2 / 2
    volume, rr, rrr, rrz = angle * section(1, 0), section(2, 0), section(3, 0), section(2, 1)
    centre = [c * rr / volume, s * rr / volume, angle * section(1, 1) / volume]
    second = [[cc * rrr, cs * rrr, c * rrz], [cs * rrr, (angle - cc) * rrr, s * rrz],
              [c * rrz, s * rrz, angle * section(1, 2)]]
    axes = range(3)
    placed = [[sum(frame[a][i] * frame[b][k] * (second[a][b] - volume * centre[a] * centre[b])
                   for a in axes for b in axes) for k in axes] for i in axes]
    trace = sum(placed[i][i] for i in axes)

    def reach(i, sign):
        flat = sign * complex(frame[0][i], frame[1][i])
        outward = (abs(flat) if cmath.phase(flat) % TURN <= angle
                   else max(flat.real, (flat * cmath.exp(-1j * angle)).real))
        way = complex(outward, sign * frame[2][i])
        return origin[i] + sign * max(piece.reach(way) for piece in profile)

    return {"volume": volume,
            "area": (angle * along(profile, lambda p, d: p.real * abs(d))
                     + 2 * section(0, 0) * (angle < TURN)),
            "centroid": [origin[i] + sum(frame[a][i] * centre[a] for a in axes) for i in axes],
            "inertia": ([trace - placed[i][i] for i in axes]
                        + [-placed[0][1], -placed[0][2], -placed[1][2]]),
            "box": [reach(i, sign) for sign in (-1, 1) for i in axes]}


def random_frame(rng):
    q = [rng.gauss(0, 1) for _ in range(4)]
    w, x, y, z = (part / math.hypot(*q) for part in q)
    return [(1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)),
            (2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x)),
            (2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y))]


def arc_net(sweep, count):
    """Points on the unit circle from angle 0, with weights, of a quadratic B-spline."""
    half = sweep / count / 2
    return [(cmath.rect(1 / math.cos(half) ** (i % 2), i * half), math.cos(half) ** (i % 2))
            for i in range(2 * count + 1)]


def net_of(piece):
    if not piece.sweep:
        return [(piece.start, 1), (piece.end, 1)]
    return [(piece.centre + (piece.start - piece.centre) * point, weight)
            for point, weight in arc_net(piece.sweep, 2)]


def basis(net):
    """The degree, the multiplicities and the knots."""
    counts = [2, 2] if len(net) == 2 else [3] + [2] * (len(net) // 2 - 1) + [3]
    return counts[0] - 1, listed([str(n) for n in counts]), reals(range(len(counts)))


class TurnedStep(Step):
    """Chooses at random, face by face and edge by edge, among `forms` and among ways to close."""

    def __init__(self, rng, frame, origin, scale, forms):
        super().__init__()
        self.rng, self.frame, self.origin, self.scale = rng, frame, origin, scale
        self.forms, self.known = forms, {}

    def way(self, p, phi):
        local = p.real * math.cos(phi), p.real * math.sin(phi), p.imag
        return [sum(value * axis[i] for value, axis in zip(local, self.frame)) for i in range(3)]

    def spot(self, p, phi):
        return [self.scale * (a + b) for a, b in zip(self.origin, self.way(p, phi))]

    def about_axis(self, height, up=1):
        return self.axes(self.spot(1j * height, 0), self.way(1j * up, 0),
                         self.way(1, self.any_angle()))

    def any_angle(self):
        return self.rng.choice([0, math.pi, self.rng.uniform(0, TURN)])

    def once(self, key, make):
        if key not in self.known:
            self.known[key] = make()
        return self.known[key]

    def corner(self, p, phi):
        return self.once((p, phi % TURN if p.real else 0), lambda: self.vertex(self.spot(p, phi)))

    def spline(self, net):
        degree, counts, knots = basis(net)
        points = listed([self.point(point) for point, _ in net])
        return self.add(f"(BOUNDED_CURVE()B_SPLINE_CURVE({degree},{points},.UNSPECIFIED.,.F.,.F.)"
                        f"B_SPLINE_CURVE_WITH_KNOTS({counts},{knots},.UNSPECIFIED.)CURVE()"
                        f"GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_CURVE("
                        f"{reals([w for _, w in net])})REPRESENTATION_ITEM(''))")

    def meridian_curve(self, piece, phi, as_spline):
        if as_spline:
            return self.spline([(self.spot(p, phi), w) for p, w in net_of(piece)])
        if not piece.sweep:
            return self.line(self.spot(piece.start, phi), self.spot(piece.end, phi))
        arm = piece.start - piece.centre
        axes = self.axes(self.spot(piece.centre, phi),
                         self.way(math.copysign(1, piece.sweep), phi - math.pi / 2),
                         self.way(arm / abs(arm), phi))
        return self.add(f"CIRCLE('',{axes},{real(self.scale * abs(arm))})")

    def meridian(self, piece, phi):
        def make():
            curve = self.meridian_curve(piece, phi, self.rng.choice(self.forms) == "spline")
            return self.add(f"EDGE_CURVE('',{self.corner(piece.start, phi)},"
                            f"{self.corner(piece.end, phi)},{curve},.T.)")
        return self.once((piece, phi % TURN), make)

    def parallel(self, p, first, last):
        def make():
            up = self.rng.choice([1, -1])
            if self.rng.choice(self.forms) == "spline":
                start = self.any_angle()
                curve = self.spline([(self.spot(complex(p.real * abs(q), p.imag),
                                                start + cmath.phase(q)), w)
                                     for q, w in arc_net(up * TURN, 3)])
            else:
                curve = self.add(f"CIRCLE('',{self.about_axis(p.imag, up)},"
                                 f"{real(self.scale * p.real)})")
            return self.add(f"EDGE_CURVE('',{self.corner(p, first)},{self.corner(p, last)},{curve},"
                            f".{'FT'[up > 0]}.)")
        return self.once((p, first, last), make)

    def elementary(self, piece):
        """The surface, and whether its normal points out."""
        step, size = piece.end - piece.start, self.scale
        if piece.sweep:
            centre = piece.centre
            minor = real(size * abs(piece.start - centre))
            if centre.real == 0:  # poles anywhere: on the axis, on a meridian, on the equator
                z, x, _ = self.rng.choice([random_frame(self.rng), self.frame, self.frame[::-1]])
                axes = self.axes(self.spot(centre, 0), z, x)
                return self.add(f"SPHERICAL_SURFACE('',{axes},{minor})"), piece.sweep > 0
            return (self.add(f"TOROIDAL_SURFACE('',{self.about_axis(centre.imag)},"
                             f"{real(size * abs(centre.real))},{minor})"),
                    piece.sweep * centre.real > 0)
        if step.imag == 0:
            return self.add(f"PLANE('',{self.about_axis(piece.start.imag)})"), step.real < 0
        slope = step.real / step.imag
        axes = self.about_axis(piece.start.imag, math.copysign(1, slope))
        radius = real(size * piece.start.real)
        angle = real(math.atan(abs(slope)))
        return self.add(f"CONICAL_SURFACE('',{axes},{radius},{angle})" if slope
                        else f"CYLINDRICAL_SURFACE('',{axes},{radius})"), step.imag > 0

    def revolution(self, piece):
        curve = self.meridian_curve(piece, self.any_angle(), self.rng.random() < 0.3)
        if piece.sweep and piece.centre.real == 0:  # a whole circle would cover the ball twice
            curve = self.meridian_curve(piece, self.any_angle(), True)
        axis = self.add(f"AXIS1_PLACEMENT('',{self.point(self.spot(0, 0))},"
                        f"{self.direction(self.frame[2])})")
        return self.add(f"SURFACE_OF_REVOLUTION('',{curve},{axis})"), True

    def spline_surface(self, piece):
        start, circle, profile = self.any_angle(), arc_net(TURN, 4), net_of(piece)
        rows = [[(self.spot(complex(p.real * abs(q), p.imag), start + cmath.phase(q)), a * b)
                 for p, b in profile] for q, a in circle]
        u, v = basis(circle), basis(profile)
        if swapped := self.rng.random() < 0.5:
            rows, u, v = list(zip(*rows)), v, u
        points = listed([listed([self.point(point) for point, _ in row]) for row in rows])
        weights = listed([reals([weight for _, weight in row]) for row in rows])
        return self.add(f"(BOUNDED_SURFACE()B_SPLINE_SURFACE({u[0]},{v[0]},{points},.UNSPECIFIED.,"
                        f".F.,.F.,.F.)B_SPLINE_SURFACE_WITH_KNOTS({u[1]},{v[1]},{u[2]},{v[2]},"
                        ".UNSPECIFIED.)GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_SURFACE("
                        f"{weights})REPRESENTATION_ITEM('')SURFACE())"), not swapped

    def surface(self, piece):
        form = self.rng.choice(self.forms)
        if form == "offset" and min(piece.start.real, piece.end.real) > 3:
            make = self.rng.choice([self.elementary, self.revolution, self.spline_surface])
            inner, outward = make(piece.moved_inward(0.25))
            distance = real(self.scale * (0.25 if outward else -0.25))
            return self.add(f"OFFSET_SURFACE('',{inner},{distance},.F.)"), outward
        return {"spline": self.spline_surface, "revolution": self.revolution}.get(
            form, self.elementary)(piece)

    def band(self, piece, first, last):
        low, high = ([(self.parallel(p, first, last), forward)] if p.real else []
                     for p, forward in ((piece.start, True), (piece.end, False)))
        if last - first < TURN or self.rng.random() < 0.4:
            uses = [*low, (self.meridian(piece, last), True),
                    *high, (self.meridian(piece, first), False)]
            turn = self.rng.randrange(len(uses))
            bounds = [self.bound(uses[turn:] + uses[:turn])]
        else:
            bounds = [self.bound(rim, False) for rim in (low, high) if rim]
            if len(bounds) == 1 and piece.start.imag != piece.end.imag and self.rng.random() < 0.5:
                tip = self.corner(piece.end if low else piece.start, 0)
                loop = self.add(f"VERTEX_LOOP('',{tip})")
                bounds.append(self.add(f"FACE_BOUND('',{loop},.T.)"))
        self.rng.shuffle(bounds)
        return self.face(bounds, *self.surface(piece))

    def turned_faces(self, profile, angle):
        cuts = [0, *self.rng.choice([[], [], [angle / 2], [angle / 7]]), angle]
        faces = [self.band(piece, first, last)
                 for piece in profile for first, last in zip(cuts, cuts[1:])]
        outline = list(profile)
        if profile[-1].end != profile[0].start:
            outline.append(Piece(profile[-1].end, profile[0].start))
        for phi in (0, angle) if angle < TURN else ():
            uses = [(self.meridian(piece, phi if piece.start.real + piece.end.real else 0), not phi)
                    for piece in outline]
            plane = self.plane(self.spot(0, 0), self.way(1, phi - math.pi / 2), self.frame[2])
            faces.append(self.face([self.bound(uses[::-1] if phi else uses)], plane, not phi))
        return faces
