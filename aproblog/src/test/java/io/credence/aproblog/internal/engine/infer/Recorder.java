package io.credence.aproblog.internal.engine.infer;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Problem;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.inference.Engine;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** What a front end would believe, from all that an engine has told it. */
final class Recorder implements Engine.Listener {
  final Map<Atom, Estimate> estimates = new HashMap<>();
  final List<Problem> problems = new ArrayList<>();
  final List<Atom> recomputed = new ArrayList<>();
  final List<Atom> unsupported = new ArrayList<>();
  final List<String> advice = new ArrayList<>();
  BooleanSupplier stop = () -> false;

  @Override
  public boolean stopRequested() {
    return stop.getAsBoolean();
  }

  @Override
  public void concluded(Atom atom, Estimate estimate) {
    estimates.put(atom, estimate);
    recomputed.add(atom);
  }

  @Override
  public void raised(Problem problem) {
    assertThat(problems).doesNotContain(problem);
    problems.add(problem);
  }

  @Override
  public void healed(Problem problem) {
    assertThat(problems.removeIf(standing -> standing == problem)).isTrue();
  }

  @Override
  public void slow(String words) {
    advice.add(words);
  }

  @Override
  public void unsupported(Atom atom) {
    unsupported.add(atom);
  }
}
