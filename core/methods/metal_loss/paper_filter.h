#pragma once

// Equations 3 to 6 of the paper, over a step of m months:
//
//   C += m·k_nom·exp(β·coldness)·Φ + noise,   β and Φ walk at random,   z = C + noise.
//
// The paper draws all three, and its sharp likelihood leaves about one particle in 800 with any
// weight. Given the path of β, C and Φ are linear and Gaussian, so here a particle draws only β
// and holds a Kalman filter for the rest. The posterior is the same.

#include <vector>

#include "core/base/random.h"
#include "core/methods/metal_loss/futures.h"
#include "core/methods/metal_loss/particles.h"

namespace patina::metal_loss {

class PaperFilter {
 public:
  void start(const Options& options, double loss, Random& random);
  bool started() const { return !particles_.empty(); }

  void coast(const Options& options, const Stretch& stretch, Random& random);
  void measure(const Options& options, double loss, Random& random);

  Parameters parameters() const;
  Futures futures(const Options& options) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(particles_);
  }

 private:
  struct Particle {
    double log_weight = 0;
    double beta = 0;
    double loss = 0;
    double phi = 0;
    double loss_variance = 0;
    double covariance = 0;
    double phi_variance = 0;

    template <class Archive>
    void serialize(Archive& archive) {
      archive(log_weight, beta, loss, phi, loss_variance, covariance, phi_variance);
    }
  };

  std::vector<Particle> particles_;
};

}  // namespace patina::metal_loss
