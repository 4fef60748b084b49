package io.credence.benchmarks;

import io.credence.drools.Credence;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.kie.api.KieBase;
import org.kie.api.definition.type.FactType;
import org.kie.api.runtime.ClassObjectFilter;
import org.kie.api.runtime.KieSession;

/** One of the two fraud rule bases, with the means to make its facts. */
final class FraudRules {
  private final KieBase base;

  /** Loads {@code fraud.udrl} or {@code plain.drl}. */
  FraudRules(String name) throws IOException {
    Path folder = Files.createTempDirectory("credence-benchmark");
    Path file = folder.resolve(name);
    try (InputStream in = FraudRules.class.getResourceAsStream(name)) {
      Files.copy(Objects.requireNonNull(in, name), file);
      base = Credence.load(file);
    } finally {
      Files.deleteIfExists(file);
      Files.delete(folder);
    }
  }

  /** The cards, payments and disputes of a generated {@code payments} program. */
  List<Object> facts(Path program) throws IOException {
    List<String> lines = Files.readAllLines(program);
    Set<String> all = new HashSet<>(lines);
    List<Object> facts = new ArrayList<>();
    for (String line : lines) {
      if (line.startsWith("card(")) {
        facts.add(card(numbers(line)[0]));
      } else if (line.startsWith("payment(")) {
        int[] fields = numbers(line);
        boolean abroad = all.contains("abroad(" + fields[0] + ").");
        facts.add(payment(fields[0], fields[1], fields[2], abroad));
      } else if (line.startsWith("evidence(")) {
        facts.add(dispute(numbers(line)[0]));
      }
    }
    return facts;
  }

  private static int[] numbers(String line) {
    return Arrays.stream(line.split("\\D+")).skip(1).mapToInt(Integer::parseInt).toArray();
  }

  Object card(int id) {
    return fact("Card", id);
  }

  Object payment(int id, int card, int amount, boolean abroad) {
    return fact("Payment", id, card, amount, abroad);
  }

  Object dispute(int payment) {
    return fact("Dispute", payment);
  }

  private Object fact(String name, Object... values) {
    FactType type = type(name);
    try {
      Object fact = type.newInstance();
      for (int i = 0; i < values.length; i++) {
        type.getFields().get(i).set(fact, values[i]);
      }
      return fact;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot make a " + name, e);
    }
  }

  /** A new session that has taken the facts and fired its rules. */
  KieSession run(List<Object> facts) {
    KieSession session = base.newKieSession();
    facts.forEach(session::insert);
    session.fireAllRules();
    return session;
  }

  Collection<?> frauds(KieSession session) {
    return session.getObjects(new ClassObjectFilter(type("Fraud").getFactClass()));
  }

  /** A conclusion's name in the {@code payments} program. */
  String atom(Object fraud) {
    return "fraud(" + type("Fraud").get(fraud, "payment") + ")";
  }

  private FactType type(String name) {
    return base.getFactType("acme.fraud", name);
  }
}
