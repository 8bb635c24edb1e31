// Hands the polytopes of counting/barvinok to the native loops.
#include <nanobind/stl/vector.h>

#include "counting/cone_sum.hpp"
#include "counting/vertex_walk.hpp"
#include "shared/python.hpp"

namespace slopes {
namespace {

std::vector<LongInteger> to_long_integers(nb::handle numbers) {
  std::vector<LongInteger> result;
  for (nb::handle number : numbers) {
    LongInteger& next = result.emplace_back();
    next.is_negative = number < nb::int_(0);
    const size_t words = nb::cast<size_t>(number.attr("bit_length")()) / 64 + 1;
    const auto bytes = nb::cast<nb::bytes>(number.attr("__abs__")().attr("to_bytes")(8 * words, "big"));
    next.words.resize(words);
    for (size_t k = 0; k < 8 * words; ++k)
      next.words[k / 8] = next.words[k / 8] << 8 | uint8_t(bytes.c_str()[k]);
  }
  return result;
}

std::vector<uint64_t> large_primes(size_t count, nb::handle tick) {
  std::vector<uint64_t> primes;
  for (uint64_t number = (uint64_t(1) << 62) - 1; primes.size() < count; number -= 2) {
    if (is_prime(number)) primes.push_back(number), tick();
  }
  return primes;
}

nb::object cone_sums(nb::handle python_forms, nb::handle python_constants, nb::handle python_bases,
                     const std::vector<uint64_t>& primes, const std::vector<uint64_t>& direction,
                     nb::handle foresee, size_t threads) {
  const Table<int64_t> forms = to_table(python_forms, width_of(python_forms));
  const std::vector<LongInteger> constants = to_long_integers(python_constants);
  const Table<uint32_t> bases = from_array<uint32_t>(python_bases);
  auto report = [foresee](size_t, double fraction) {
    nb::gil_scoped_acquire gil;
    foresee(fraction);
    return 0.004;
  };
  Control control(report, threads, PTRDIFF_MAX);
  std::vector<ToddSum> totals;
  for (uint64_t prime : primes) totals.emplace_back(prime, 0);
  {
    nb::gil_scoped_release released;
    // Neighbours in the list differ by few pivots, so a thread takes several at a time.
    const size_t batch = 1 + bases.size() / (64 * threads);
    std::atomic<size_t> next{0};
    std::mutex mutex;
    control.in_parallel_if(true, [&](size_t) {
      Allowance allowance(control, INFINITY);
      SignedCones cones(forms, constants, allowance);
      ConeSum count(constants, primes, direction, allowance);
      for (size_t start; (start = next.fetch_add(batch)) < bases.size();) {
        control.fraction = double(start) / double(bases.size());
        for (size_t k = start; k < std::min(start + batch, bases.size()); ++k)
          cones.decompose_vertex(bases[k], count);
      }
      std::lock_guard<std::mutex> lock(mutex);
      for (size_t p = 0; p < primes.size(); ++p)
        totals[p].add_fraction(count.sums[p].numerator, count.sums[p].denominator);
    });
  }
  nb::list residues;
  for (const ToddSum& sum : totals) {
    if (!sum.denominator) return nb::none();
    residues.append(sum.field.value(sum.field.times(sum.numerator, sum.field.inverse(sum.denominator))));
  }
  return residues;
}

double guess_cone_seconds(nb::handle python_forms, nb::handle python_bases, size_t primes, nb::handle tick) {
  const Table<int64_t> forms = to_table(python_forms, width_of(python_forms));
  const Table<uint32_t> bases = from_array<uint32_t>(python_bases);
  const std::vector<LongInteger> constants(forms.size());
  Control control = ticking(tick, 1);
  nb::gil_scoped_release released;
  Allowance allowance(control, INFINITY);
  SignedCones cones(forms, constants, allowance);
  const double size = double(forms.width), start_work = 2 * double(primes) * size * size;
  const double cone_work = double(primes) * (40 + size * (14 + size));
  constexpr size_t kSample = 24;
  double seconds = 0;
  for (size_t k = 0; k < kSample; ++k)
    seconds += 1e-9 * cones.guess_work(bases[k * bases.size() / kSample], start_work, cone_work);
  return seconds * double(bases.size()) / kSample;
}

}  // namespace

void bind_counting(nb::module_& module) {
  module.def("large_primes", large_primes);
  module.def("cone_sums", cone_sums);
  module.def("guess_cone_seconds", guess_cone_seconds);
  nb::class_<VertexWalk>(module, "VertexWalk")
      .def("__init__",
           [](VertexWalk* walk, nb::handle forms, nb::handle constants) {
             new (walk) VertexWalk(to_table(forms, width_of(forms)), to_vector<int64_t>(constants));
           })
      .def("advance", &VertexWalk::advance, nb::call_guard<nb::gil_scoped_release>())
      .def("is_finished", &VertexWalk::is_finished)
      .def_ro("is_unbounded", &VertexWalk::is_unbounded)
      .def_ro("slack_bits", &VertexWalk::slack_bits)
      .def("take_bases", [](VertexWalk& walk) { return take_array(walk.bases); });
}

}  // namespace slopes
