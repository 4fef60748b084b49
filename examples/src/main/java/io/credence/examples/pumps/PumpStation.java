package io.credence.examples.pumps;

import io.credence.drools.Credence;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Locale;
import org.kie.api.KieBase;
import org.kie.api.runtime.ClassObjectFilter;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** Follows one pump as readings come and change. */
public final class PumpStation {
  private PumpStation() {}

  /** The one argument is the path of {@code pumps.udrl}. */
  public static void main(String[] args) {
    run(Credence.load(Path.of(args[0])), System.out);
  }

  static void run(KieBase rules, PrintStream out) {
    Pump pump = new Pump("north", 12);
    Sensor vibration = new Sensor("vibration", 17, 18);
    Sensor heat = new Sensor("heat", 5, 8);

    KieSession session = rules.newKieSession();
    try {
      session.insert(pump);
      report("No readings", session, out);

      FactHandle shaking = session.insert(new Reading(vibration, pump, true));
      report("Vibration alarm", session, out);

      session.insert(new Reading(heat, pump, true));
      report("Heat alarm too", session, out);

      session.update(shaking, new Reading(vibration, pump, false));
      report("Vibration stops", session, out);
    } finally {
      session.dispose();
    }
  }

  private static void report(String event, KieSession session, PrintStream out) {
    session.fireAllRules();
    for (Object fact : session.getObjects(new ClassObjectFilter(Worn.class))) {
      Worn worn = (Worn) fact;
      boolean inspect =
          session.getObjects().stream().anyMatch(new Inspection(worn.getPump())::equals);
      out.printf(
          Locale.ROOT,
          "%-16s %s is worn: %.2f (%.2f to %.2f)%s%n",
          event,
          worn.getPump().name(),
          worn.getProbability(),
          worn.getLower(),
          worn.getUpper(),
          inspect ? ", inspect" : "");
    }
  }
}
