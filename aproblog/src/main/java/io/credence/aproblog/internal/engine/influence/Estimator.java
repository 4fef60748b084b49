package io.credence.aproblog.internal.engine.influence;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.InputException;
import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import java.util.List;

/** Inference, as a ranking needs it. */
public interface Estimator {
  /**
   * An estimate for each atom, under exactly this evidence.
   *
   * @throws InputException if there is a problem
   */
  List<Estimate> of(List<Atom> asked, List<Observation> evidence, Settings settings);
}
