package io.credence.aproblog;

import io.credence.beta.Label;
import io.credence.beta.Semiring;
import java.util.Map;

/**
 * A program's circuits with a value for each label, ready to be evaluated many times. Immutable,
 * and safe for use by several threads.
 */
public final class CompiledProgram {

  private CompiledProgram() {}

  /** The labels by name, in the order of the program. */
  public Map<String, Label> labels() {
    throw new UnsupportedOperationException();
  }

  /** The same circuits with another value for one label. */
  public CompiledProgram withLabel(String name, Label label) {
    throw new UnsupportedOperationException();
  }

  /** The same circuits with other values for some labels. */
  public CompiledProgram withLabels(Map<String, Label> labels) {
    throw new UnsupportedOperationException();
  }

  /** The results under the settings that the program was compiled with. */
  public Results infer() {
    throw new UnsupportedOperationException();
  }

  /** The results under another method, number of samples or seed. */
  public Results infer(Settings settings) {
    throw new UnsupportedOperationException();
  }

  /** Each queried atom's value in the semiring, in the order of the queries. */
  public <T> Map<String, T> evaluate(Semiring<T> semiring) {
    throw new UnsupportedOperationException();
  }
}
