package io.credence.aproblog.internal.engine.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.credence.aproblog.Distribution;
import io.credence.aproblog.Place;
import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Summand;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.aproblog.spi.inference.Scenario;
import io.credence.aproblog.spi.query.Totals;
import io.credence.beta.Label;
import java.util.List;
import org.junit.jupiter.api.Test;

class RareTotalTest {
  private static final Origin ORIGIN = Origin.of("Loss", Place.of("test"));

  private final GroundProgram program = new GroundProgram();

  private Summand loss(String name, double chance, double amount) {
    Atom[] event = {Atom.named(name, 0.5)};
    program.add(
        new Rule(
            event,
            Rule.NO_ATOMS,
            Rule.NO_ATOMS,
            new Unknown(name, ORIGIN, Label.of(chance)),
            ORIGIN,
            null));
    Atom[] head = {Atom.auxiliary("Loss")};
    return new Summand(amount, new Rule(head, event, Rule.NO_ATOMS, null, ORIGIN, null), List.of());
  }

  @Test
  void aCatastropheThatIsNeverDrawnIsInTheMomentsAndLeavesSmallAmountsTheirDigits() {
    List<Summand> sum = List.of(loss("meltdown", 1e-10, 1e12), loss("scratch", 0.5, 0.004));

    Distribution found =
        Totals.of(
                Scenario.of(Settings.defaults().withSamples(16)), List.of(sum), ORIGIN, () -> false)
            .orThrow()
            .get(0);

    assertThat(found.mean()).isCloseTo(100.002, withinPercentage(1e-6));
    assertThat(found.variance()).isCloseTo(1e14, withinPercentage(1e-6));
    assertThat(found.quantile(0.9)).isEqualTo(0.004);
    assertThat(found.notes()).singleElement().asString().contains("too rare to be drawn");
  }
}
