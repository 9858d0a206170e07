"""The built-in experiments against their textbook formulas, at the worked values and at others."""
import math
import unittest

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import ellipk

from lab_program import call, run, speeds, vectors

G = 9.81
SCALES = (1, 0.5, 2)
WORST = [0.0]


def crossings(columns, values):
    """The times at which `values` passes zero."""
    return CubicSpline(columns["time_s"], values).roots(extrapolate=False)


def acceleration(columns, body):
    return speeds(columns, body)[-1] / columns["time_s"][-1]


def sine(degrees):
    return math.sin(math.radians(degrees))


class CourseTest(unittest.TestCase):
    def close(self, value, expected):
        error = abs(value / expected - 1)
        WORST[0] = max(WORST[0], error)
        self.assertLess(error, 1e-3, (value, expected))

    def test_the_list_has_the_whole_course(self):
        ids = [line.split()[0] for line in call("list").stdout.splitlines()]
        self.assertCountEqual(ids, """free_fall projectile newton incline atwood energy_track spring
            collisions circular orbit rolling pendulum hanging_spring string_wave charges
            magnet""".split())

    def test_free_fall(self):
        for height, gravity in ((1.5, G), (0.75, 1.62), (3, 2 * G)):
            time_s = math.sqrt(2 * height / gravity)
            ball = run("free_fall", time_s * 0.999, 1000 / time_s, height=height, gravity=gravity)
            fall = np.polyfit(ball["time_s"], ball["ball_y"], 2)
            self.close(max(np.roots(fall)), time_s)

    def test_air_slows_a_falling_ball_towards_its_terminal_speed(self):
        ball = run("free_fall", 0.6, height=3, mass=0.05, drag=0.1)
        terminal = math.sqrt(0.05 * G / 0.1)
        self.close(speeds(ball, "ball")[-1], terminal * math.tanh(G * 0.6 / terminal))

    def test_projectile(self):
        for speed, angle, gravity in ((5, 30, G), (10, 60, G / 2), (2.5, 15, 2 * G)):
            flight_s = 2 * speed * sine(angle) / gravity
            ball = run("projectile", flight_s * 1.02, 200 / flight_s, speed=speed, angle=angle,
                       gravity=gravity)
            level_s = crossings(ball, ball["ball_y"])[-1]
            self.close(np.interp(level_s, ball["time_s"], ball["ball_x"]),
                       speed ** 2 * sine(2 * angle) / gravity)

    def test_newton(self):
        for force, mass, friction in ((2, 0.5, 0), (4, 0.25, 0), (1, 1, 0.05), (4, 1, 0.3)):
            cart = run("newton", 0.3, force=force, mass=mass, friction_coefficient=friction)
            self.close(acceleration(cart, "cart"), force / mass - friction * G)

    def test_incline(self):
        for angle, friction in ((30, 0.2), (15, 0.1), (60, 0.4), (30, 0)):
            block = run("incline", 0.3, angle=angle, friction_coefficient=friction)
            self.close(acceleration(block, "block"),
                       G * (sine(angle) - friction * sine(90 - angle)))

    def test_static_friction_holds_a_block_for_a_minute(self):
        for experiment, body, settings in (
                ("incline", "block", {"angle": 11, "friction_coefficient": 0.2}),
                ("incline", "block", {"angle": 16, "friction_coefficient": 0.2,
                                      "extra_static": 0.1}),
                ("newton", "cart", {"force": 2, "friction_coefficient": 0.41})):
            places = vectors(run(experiment, 60, 1, **settings), body)
            crept_m = np.abs(places - places[0]).max()
            print(f"{experiment} crept {crept_m:.1e} m")
            self.assertLess(crept_m, 1e-5)

    def test_atwood(self):
        for first, second, pulley in ((1.1, 1, 0), (1.1, 1, 0.4), (2.2, 0.5, 0.8), (0.55, 2, 0)):
            weights = run("atwood", 0.3, mass_1=first, mass_2=second, pulley_mass=pulley)
            rising = (first - second) * G / (first + second + pulley / 2)
            self.close(weights["weight_2_vy"][-1] / 0.3, rising)
            self.close(weights["string_tension"][-1], first * (G - rising))

    def test_energy_track(self):
        for scale in SCALES:
            cart = run("energy_track", 3, 200, height=0.5 * scale, mass=scale)
            self.close(speeds(cart, "cart").max(), math.sqrt(G * scale))
            self.close(cart["cart_y"][0] - cart["cart_y"].min(), 0.5 * scale)

    def test_a_loop_needs_two_and_a_half_radii(self):
        for radius in (0.18, 0.3):
            for share, keeps_its_energy in ((1.001, True), (0.999, False)):
                cart = run("energy_track", 1.8, 2000, height=2.5 * radius * share,
                           loop_radius=radius)
                centre = np.array([-0.28, radius, 0])
                off_m = radius - np.linalg.norm(vectors(cart, "cart") - centre, axis=1)
                near_top = (cart["cart_y"] > 1.9 * radius) & (abs(cart["cart_x"] + 0.28) < radius)
                self.assertEqual(off_m[near_top].max() < 1e-9, keeps_its_energy, (radius, share))

    def test_circular(self):
        for scale in SCALES:
            mass, speed, radius = 0.2 * scale, 3 / scale, 0.5 * scale
            ball = run("circular", 3, mass=mass, speed=speed, radius=radius)
            for tension in ball["string_tension"][::50]:
                self.close(tension, mass * speed ** 2 / radius)

    def test_orbit(self):
        for radius in (6.771e6, 3.3855e6, 1.3542e7):
            speed = math.sqrt(3.986004e14 / radius)
            period_s = 2 * math.pi * radius / speed
            flight = run("orbit", 1.1 * period_s, 200 / period_s, radius=radius, speed=speed)
            self.close(np.linalg.norm(vectors(flight, "satellite"), axis=1).min(), radius)
            self.close(crossings(flight, flight["satellite_z"])[-1], period_s)

    def test_rolling(self):
        for angle in (20, 10, 40):
            race = run("rolling", 0.3, angle=angle)
            for body, inertia in (("sphere", 0.4), ("cylinder", 0.5), ("hoop", 1)):
                self.close(acceleration(race, body), G * sine(angle) / (1 + inertia))

    def test_pendulum(self):
        for length, angle, gravity in ((1, 5, G), (1, 60, G), (2, 120, G / 2), (0.5, 2.5, 2 * G)):
            bob = run("pendulum", 12, length=length, angle=angle, gravity=gravity)
            passes = crossings(bob, bob["bob_x"])
            self.close(passes[2] - passes[0],
                       4 * math.sqrt(length / gravity) * ellipk(sine(angle / 2) ** 2))

    def test_hanging_spring(self):
        for mass, stiffness in ((0.5, 20), (1, 10), (0.25, 40)):
            weight = run("hanging_spring", 5, mass=mass, stiffness=stiffness, stretch=0.1)
            self.close(-weight["weight_y"][0] - 0.1, mass * G / stiffness)
            passes = crossings(weight, weight["weight_y"] + mass * G / stiffness)
            self.close(passes[2] - passes[0], 2 * math.pi * math.sqrt(mass / stiffness))

    def test_damping_shrinks_each_swing_by_one_factor(self):
        period_s = 2 * math.pi / math.sqrt(40 - 0.2 ** 2)
        weight = run("hanging_spring", period_s, 1 / period_s, damping=0.2)
        self.close(-weight["weight_y"][1] - 0.5 * G / 20, 0.1 * math.exp(-0.2 * period_s))

    def test_string_wave(self):
        # The longest standing wave in the pulse goes to and fro as the wave does.
        for tension, density in ((4, 0.25), (8, 0.125), (2, 0.5)):
            rope = run("string_wave", 6, tension=tension, density=density)
            longest = sum(rope[f"rope_{bead}_y"] * math.sin(math.pi * bead / 40)
                          for bead in range(1, 40))
            passes = crossings(rope, longest)
            self.close(2 * 4 / (passes[2] - passes[0]), math.sqrt(tension / density))

    def test_charges(self):
        for first, second, distance in ((1e-6, 1e-6, 0.3), (2e-6, -5e-7, 0.6), (2e-6, 2e-6, 0.15)):
            near, far = (run("charges", 0, charge_1=first, charge_2=second,
                             distance=distance * share)["energy"][0] for share in (0.9999, 1.0001))
            self.close((near - far) / (0.0002 * distance),
                       8.98755e9 * first * second / distance ** 2)

    def test_magnet(self):
        for speed, field, angle in ((1e7, 1e-3, 90), (2e7, 5e-4, 90), (5e6, 2e-3, 45)):
            turning_rad_s = 1.75882e11 * field
            period_s = 2 * math.pi / turning_rad_s
            beam = run("magnet", period_s, 400 / period_s, speed=speed, field=field, angle=angle)
            self.close(np.ptp(beam["electron_y"]) / 2, speed * sine(angle) / turning_rad_s)
            self.assertAlmostEqual(-beam["electron_z"][-1], speed * sine(90 - angle) * period_s)

    @classmethod
    def tearDownClass(cls):
        print(f"worst error of a worked value: {WORST[0]:.1e}")


if __name__ == "__main__":
    unittest.main()
