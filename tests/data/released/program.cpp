// A user's program of the first release, in C++11. It prints a status and some values for each seeded input.
#include <math.h>
#include <stdio.h>

#include <microslosh/microslosh.hpp>
#include <new>

#include TABLE_HEADER

using namespace microslosh;

static uint32_t seed = 1;
static float draw(float least, float most) {
  seed = seed * 1664525U + 1013904223U;
  return least + (most - least) * static_cast<float>(seed >> 8) / 16777216.0F;
}

// A random rotation, typed to three decimals.
static Mounting<float> typed_mounting() {
  double q[4] = {draw(-1, 1), draw(-1, 1), draw(-1, 1), draw(-1, 1)};
  const double norm = q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3];
  Mounting<float> mounting;
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      const double skew = i == j ? q[0] - norm / (2 * q[0]) : ((j - i + 3) % 3 == 1 ? -1 : 1) * q[4 - i - j];
      mounting.body_from_tank[i][j] = static_cast<float>(round(2000 * (q[i + 1] * q[j + 1] + q[0] * skew) / norm) / 1000);
    }
  }
  return mounting;
}

int main() {
  const auto& table = tables::TABLE;
  const auto& box = table.header;
  printf("0 %d\n", box.format == 2 || box.format == MICROSLOSH_TABLE_FORMAT);
  for (int i = 0; i < 200; ++i) {
    const Point<float> at = {draw(box.contact_angle_deg.least, box.contact_angle_deg.most),
                             draw(box.bond.least, 1.1F * box.bond.most), draw(box.fill.least, 1.05F * box.fill.most)};
    const Tank<float> tank = {0.5F, 1000, 0.05F, 1e-3F, at.contact_angle_deg};
    const auto model = slosh_model(table, tank, 392.699F * at.fill, at.bond / 5000);
    const Mounting<float> mounting = i % 2 == 0 ? typed_mounting() : Mounting<float>();
    const Motion<float> motion = {{draw(-1e-4F, 1e-4F), 1e-5F, 0}, {0, draw(-1e-4F, 1e-4F), 0}};
    StateFor<decltype(table)> state;
    step(model, mounting, motion, 0.5F, state);
    const auto loads = step(model, mounting, motion, 0.5F, state);
    printf("%d %g %g %g\n", static_cast<int>(loads.status), lookup(table, at).lateral[0].eigenvalue,
           model.lateral[0].mass_kg, hypot(hypot(loads.force_n.x, loads.force_n.y), loads.force_n.z));
  }

  // A model from test data, filled in field by field over whatever the memory held.
  alignas(8) unsigned char memory[sizeof(Model<float, 1, 0, 0>)];
  for (unsigned char& byte : memory) *static_cast<volatile unsigned char*>(&byte) = 0xFF;
  Model<float, 1, 0, 0>& own = *new (memory) Model<float, 1, 0, 0>;
  own.status = Status::ok;
  own.limits = own.axial_modes = own.other_modes = 0;
  own.lateral_modes = 1;
  own.liquid_mass_kg = 10;
  own.axial_acceleration_m_s2 = 1;
  own.centre_of_mass_m = 0.2F;
  own.inertia_kg_m2 = 0.3F;
  own.fixed = {6, 0.15F, 0.1F, 10};
  own.lateral[0] = {0.3183F, 2, 0.01F, 4, 0.275F, 16, 0.16F, 0.25F, 0.525F, 0, 0.6325F, 0.1739F};
  State<float, 1, 0> state;
  const auto loads = step(own, Mounting<float>(), Motion<float>({0.01F, 0, 1}, {0, 0, 0}), 0.05F, state);
  printf("%d %g\n", static_cast<int>(loads.status), loads.force_n.x);
}
