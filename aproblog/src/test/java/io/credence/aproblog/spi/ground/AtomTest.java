package io.credence.aproblog.spi.ground;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.aproblog.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class AtomTest {
  private static final Origin ORIGIN = Origin.of("Seen", new Place("rules", 1, 1));

  @Test
  void listsItsObservationsInOrderAsTheyComeAndGo() {
    GroundProgram program = new GroundProgram();
    Atom atom = Atom.named("alarm", 0.5);
    List<Observation> standing = new ArrayList<>();
    Random random = new Random(1);
    for (int change = 0; change < 200; change++) {
      if (random.nextInt(4) >= standing.size()) {
        Observation seen = new Observation(atom, random.nextBoolean(), ORIGIN, null);
        standing.add(seen);
        program.add(seen);
      } else {
        program.remove(standing.remove(random.nextInt(standing.size())));
      }
      assertThat(atom.observations()).isEqualTo(standing);
      assertThat(atom.isSettled()).isEqualTo(standing.isEmpty());
      assertThat(atom.isUsed()).isEqualTo(!standing.isEmpty());
    }
  }
}
