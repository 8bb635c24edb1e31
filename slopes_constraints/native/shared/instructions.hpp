// The vector instructions that a run may use. mask.hpp compiles a loop for each.
#pragma once

namespace slopes {

enum class Instructions { kPortable, kAvx2, kAvx512 };

inline Instructions best_instructions() {
#if defined(__x86_64__)
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2")) return Instructions::kPortable;
  const bool wide = __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
                    __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512cd");
  return wide ? Instructions::kAvx512 : Instructions::kAvx2;
#else
  return Instructions::kPortable;
#endif
}

}  // namespace slopes
