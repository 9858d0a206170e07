#pragma once

#include <array>

#include "server/physics/applied_forces.h"

namespace kinelab::lab {

// What a free-body diagram calls a force, in English and in Chinese textbooks.
struct ForceName {
  physics::ForceKind kind;
  const char* id;
  const char* symbol_en;
  const char* symbol_zh;
  const char* title_en;
  const char* title_zh;
};

inline constexpr auto kForceNames = std::to_array<ForceName>({
    {physics::ForceKind::kWeight, "weight", "W", "G", "Weight", "重力"},
    {physics::ForceKind::kSpring, "spring", "Fs", "F弹", "Spring", "弹力"},
    {physics::ForceKind::kTension, "tension", "T", "T", "Tension", "张力"},
    {physics::ForceKind::kNormal, "normal", "N", "N", "Normal force", "支持力"},
    {physics::ForceKind::kFriction, "friction", "f", "f", "Friction", "摩擦力"},
    {physics::ForceKind::kDrag, "drag", "D", "f阻", "Drag", "空气阻力"},
    {physics::ForceKind::kPush, "push", "F", "F", "Applied force", "外力"},
    {physics::ForceKind::kElectric, "electric", "Fe", "F电", "Electric force", "电场力"},
    {physics::ForceKind::kMagnetic, "magnetic", "Fm", "F洛", "Magnetic force", "洛伦兹力"},
    {physics::ForceKind::kHand, "hand", "Fh", "F手", "Hand", "手的作用力"},
    {physics::ForceKind::kSupport, "support", "S", "F支", "Support", "支撑力"},
});

}  // namespace kinelab::lab
