package io.credence.aproblog.internal.engine.infer;

import static io.credence.aproblog.internal.engine.infer.NamedRules.unknown;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.engine.approximate.Approximator;
import io.credence.aproblog.internal.engine.approximate.Entangled;
import io.credence.aproblog.internal.engine.approximate.Worlds;
import io.credence.aproblog.internal.engine.split.Component;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Regions;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The worlds of an approximated component keep the dependence between its conclusions. */
class JointWorldsTest {
  /** The signs say nothing. With 40 of them, Markov chains are used. */
  @ParameterizedTest
  @ValueSource(ints = {0, 40})
  void rivalCausesSeldomHoldTogether(int signs) {
    NamedRules rules = new NamedRules();
    rules.add(unknown("burglary", Label.of(0.1)), "burglary");
    rules.add(unknown("quake", Label.of(0.3)), "quake");
    rules.add(null, "alarm", "burglary");
    rules.add(null, "alarm", "quake");
    rules.add(unknown("news", Label.of(0.5)), "news", "quake");
    rules.observe("alarm", true);
    Unknown even = unknown("even", Label.of(0.5));
    for (int sign = 0; sign < signs; sign++) {
      rules.add(even, "sign " + sign, "quake");
      rules.add(even, "sign " + sign, "-quake");
      rules.observe("sign " + sign, true);
    }
    List<SplitRegion> regions = new ArrayList<>();
    Regions.around(
        List.of(rules.atom("alarm")),
        (region, visited) -> regions.add(SplitRegion.of(region, atom -> true, Atom::observations)));
    SplitRegion split = regions.get(0);
    Component component = split.components.get(0);
    List<Atom> queries = Arrays.stream(component.queries()).mapToObj(split::atom).toList();

    Worlds worlds =
        Approximator.worlds(
            new Entangled(
                split.region(), component, SplitRegion.labelsOf(component, Unknown::label)),
            Settings.defaults());

    double both = 0;
    for (int draw = 0; draw < Worlds.DRAWS; draw++) {
      long burglary = worlds.holds(queries.indexOf(rules.atom("burglary")), draw);
      assertThat(burglary | worlds.holds(queries.indexOf(rules.atom("quake")), draw)).isEqualTo(-1);
      both += Long.bitCount(burglary & worlds.holds(queries.indexOf(rules.atom("news")), draw));
    }
    assertThat(both / Long.SIZE / Worlds.DRAWS).isCloseTo(0.1 * 0.3 * 0.5 / 0.37, within(0.008));
  }
}
