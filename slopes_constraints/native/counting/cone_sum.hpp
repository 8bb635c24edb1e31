// The consumer of signed_cones.hpp that counts, modulo one prime or several. It needs only the values of a
// generic direction on each cone's rays and on the vertex. A common factor of those is of no matter, which
// saves dividing.
#pragma once

#include "counting/signed_cones.hpp"
#include "counting/todd.hpp"

namespace slopes {

class ConeSum {
 public:
  using Element = PrimeField::Element;

  std::vector<ToddSum> sums;  // one for each prime

  // The `direction` must be the same for all the vertices of a polytope.
  ConeSum(const std::vector<LongInteger>& constants, const std::vector<uint64_t>& primes,
          const std::vector<uint64_t>& direction, Allowance& allowance)
      : dimension_(direction.size()),
        allowance_(allowance),
        direction_(dimension_),
        residues_(constants.size()),
        reciprocals_(primes.size()),
        values_(dimension_ + 1, primes.size()) {
    for (uint64_t prime : primes) {
      const PrimeField field = sums.emplace_back(prime, dimension_).field;
      for (uint64_t entry : direction) direction_.entries.push_back(field.from_word(entry));
      for (const LongInteger& constant : constants) {
        allowance_.spend(10 + 10 * constant.words.size());
        residues_.entries.push_back(field.from_word(constant.modulo(prime)));
      }
    }
  }

  void start(const Simplex& vertex, const uint32_t* basis) {
    allowance_.spend(sums.size() * dimension_ * dimension_);
    for (size_t p = 0; p < sums.size(); ++p) {
      const PrimeField f = sums[p].field;
      Element* values = values_at(0, p);
      std::fill_n(values, dimension_ + 1, 0);
      for (size_t j = 0; j < dimension_; ++j) {
        for (size_t i = 0; i < dimension_; ++i) {
          if (const int64_t entry = vertex.points[j][i])
            values[i] = f.plus(values[i], f.times(direction_[p][j], f.from_signed(entry)));
        }
      }
      for (size_t i = 0; i < dimension_; ++i)
        values[dimension_] = f.minus(values[dimension_], f.times(values[i], residues_[p][basis[i]]));
      reciprocals_[p] = vertex.determinant > 1 ? f.inverse(f.from_signed(vertex.determinant)) : f.one;
      if (!reciprocals_[p]) overflow();
    }
  }

  void descend(size_t depth, size_t place, const int64_t* vector, int64_t determinant) {
    values_.entries.resize(std::max(values_.entries.size(), (depth + 2) * sums.size() * values_.width));
    for (size_t p = 0; p < sums.size(); ++p) {
      const PrimeField f = sums[p].field;
      const Element *from = values_at(depth, p), pivot = f.from_signed(vector[place]);
      Element* to = values_at(depth + 1, p);
      for (size_t i = 0; i <= dimension_; ++i) {
        const int64_t entry = i < dimension_ ? vector[i] : 0;
        to[i] = f.minus(f.times(from[i], pivot), entry ? f.times(from[place], f.from_signed(entry)) : 0);
      }
      to[place] = f.times(from[place], f.from_signed(determinant));
    }
  }

  void take(size_t depth, bool is_negative, const int64_t* steps) {
    for (size_t p = 0; p < sums.size(); ++p) {
      const PrimeField f = sums[p].field;
      const Element* values = values_at(depth, p);
      Element rise = 0;
      for (size_t i = 0; i < dimension_; ++i) {
        if (steps[i]) rise = f.plus(rise, f.times(values[i], f.from_word(steps[i])));
      }
      sums[p].add_cone(is_negative, f.plus(values[dimension_], f.times(rise, reciprocals_[p])), values);
    }
    allowance_.spend(sums.size() * dimension_ * (14 + dimension_));
  }

 private:
  // On each ray, and then on the vertex.
  Element* values_at(size_t depth, size_t prime) { return values_[depth * sums.size() + prime]; }

  size_t dimension_;
  Allowance& allowance_;
  Table<Element> direction_, residues_;  // for each prime; `residues_` are those of the constants
  std::vector<Element> reciprocals_;     // of the vertex's determinant
  Table<Element> values_;
};

}  // namespace slopes
