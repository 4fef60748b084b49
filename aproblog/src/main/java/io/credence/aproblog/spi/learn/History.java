package io.credence.aproblog.spi.learn;

import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.engine.learn.CasePattern;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.learn.CaseReader.Statement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The cases to learn from, compiled: how often each pattern occurs. */
public final class History extends CaseCollector {
  private final Map<CasePattern, Double> patterns = new LinkedHashMap<>();

  /** No cases yet. Of the settings, only the budget matters. */
  public History(Settings settings) {
    super(settings);
  }

  Map<CasePattern, Double> patterns() {
    return patterns;
  }

  @Override
  Optional<String> take(
      List<Integer> numbers, Map<String, List<Statement>> columns, Collection<Observation> shared) {
    List<Observation> evidence = new ArrayList<>(shared);
    Optional<String> unfounded = observe(columns.values(), evidence);
    if (unfounded.isPresent()) {
      return unfounded;
    }
    Optional<List<CasePattern>> found = compiler.patterns(evidence);
    double times = numbers.stream().mapToDouble(this::weightOf).sum();
    found.orElse(List.of()).forEach(each -> patterns.merge(each, times, Double::sum));
    return found.isPresent() ? Optional.empty() : Optional.of(compiler.conflict(evidence));
  }
}
