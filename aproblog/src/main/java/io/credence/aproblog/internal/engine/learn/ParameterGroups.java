package io.credence.aproblog.internal.engine.learn;

import io.credence.aproblog.spi.ground.Quantities;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Splits the patterns into groups that share no free parameter, and so can be learned apart. */
public final class ParameterGroups {
  private final Roles roles;

  /** The parameters that each pattern, pool and earlier fit ties together. */
  private final Map<Object, List<Parameter>> members = new HashMap<>();

  private final Map<Parameter, List<Object>> ties = new LinkedHashMap<>();

  /** A pattern by its number, since hashing it reads all its parameters. */
  private record Numbered(int number) {}

  private ParameterGroups(Roles roles) {
    this.roles = roles;
  }

  /**
   * The groups. A parameter that is not free is held at its mean.
   *
   * @param unseen those in no pattern; each joins the group of any that it was learned with
   */
  public static List<TiedLabels> of(
      Map<CasePattern, Double> patterns,
      Function<CasePattern, List<Parameter>> free,
      List<Parameter> unseen,
      Roles roles) {
    ParameterGroups all = new ParameterGroups(roles);
    List<CasePattern> numbered = List.copyOf(patterns.keySet());
    for (int i = 0; i < numbered.size(); i++) {
      Numbered pattern = new Numbered(i);
      free.apply(numbered.get(i)).forEach(each -> all.tie(each, pattern));
    }
    List<Parameter> seeds = List.copyOf(all.ties.keySet());
    Stream.concat(seeds.stream(), unseen.stream()).forEach(all::tieByPrior);
    List<TiedLabels> groups = new ArrayList<>();
    Set<Parameter> placed = new HashSet<>();
    for (Parameter seed : seeds) {
      List<Parameter> found = new ArrayList<>(placed.add(seed) ? List.of(seed) : List.of());
      Map<CasePattern, Double> own = new LinkedHashMap<>();
      for (int next = 0; next < found.size(); next++) {
        for (Object tie : all.ties.getOrDefault(found.get(next), List.of())) {
          List<Parameter> others = all.members.remove(tie);
          if (others != null) {
            others.stream().filter(placed::add).forEach(found::add);
            if (tie instanceof Numbered pattern) {
              own.put(
                  numbered.get(pattern.number),
                  patterns.getOrDefault(numbered.get(pattern.number), 0.0));
            }
          }
        }
      }
      if (!found.isEmpty()) {
        groups.add(new TiedLabels(found, own));
      }
    }
    return groups;
  }

  private void tieByPrior(Parameter parameter) {
    Parameter pool = roles.poolOf(parameter);
    if (pool != null) {
      tie(parameter, pool);
    }
    Quantities.loadingsOf(parameter.prior()).forEach(row -> tie(parameter, row.fit()));
  }

  private void tie(Parameter parameter, Object tie) {
    ties.computeIfAbsent(parameter, key -> new ArrayList<>()).add(tie);
    members.computeIfAbsent(tie, key -> new ArrayList<>()).add(parameter);
  }
}
