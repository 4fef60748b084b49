package acme.payments;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Explanation;
import io.credence.drools.Credence;
import io.credence.drools.Evidence;
import io.credence.drools.InferenceProblem;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** Opens a session for each request. The sessions share their caches through the rule base. */
@RestController
class FraudController {
  /** A payment, and whatever has been observed about it. */
  record Question(Payment payment, @Nullable List<Evidence> evidence) {
    Question {
      Objects.requireNonNull(payment, "give a \"payment\"");
      evidence = evidence == null ? null : List.copyOf(evidence);
    }
  }

  private final KieBase rules;
  private final CaseFiles cases;

  FraudController(KieBase rules, CaseFiles cases) {
    this.rules = rules;
    this.cases = cases;
  }

  @PostMapping("/score")
  Estimate score(@RequestBody Question question) {
    return answer(question, (session, fraud) -> fraud.estimate());
  }

  @PostMapping("/explain")
  Explanation explain(@RequestBody Question question) {
    return answer(question, Credence::explain);
  }

  /** Opens a case, or begins it anew. */
  @PostMapping("/cases/{id}")
  Estimate open(@PathVariable long id, @RequestBody Question question) throws IOException {
    return update(id, sessionFor(question));
  }

  /** Adds to what the case knows. One request at a time, so that none overwrites another's. */
  @PostMapping("/cases/{id}/evidence")
  synchronized Estimate observe(@PathVariable long id, @RequestBody List<Evidence> evidence)
      throws IOException {
    if (!cases.exists(id)) {
      throw new ResponseStatusException(HttpStatus.NOT_FOUND, "There is no case " + id + ".");
    }
    KieSession session = cases.restore(id);
    evidence.forEach(session::insert);
    return update(id, session);
  }

  /** Evidence that is refused leaves the stored case as it was. */
  private synchronized Estimate update(long id, KieSession session) throws IOException {
    try {
      Estimate estimate = conclude(session).estimate();
      cases.store(id, session);
      return estimate;
    } finally {
      session.dispose();
    }
  }

  private <T> T answer(Question question, BiFunction<KieSession, Fraud, T> reader) {
    KieSession session = sessionFor(question);
    try {
      return reader.apply(session, conclude(session));
    } finally {
      session.dispose();
    }
  }

  private KieSession sessionFor(Question question) {
    KieSession session = rules.newKieSession();
    session.insert(question.payment());
    if (question.evidence() != null) {
      question.evidence().forEach(session::insert);
    }
    return session;
  }

  private static Fraud conclude(KieSession session) {
    session.fireAllRules();
    List<InferenceProblem> problems = facts(session, InferenceProblem.class);
    if (!problems.isEmpty()) {
      throw refusal(problems.get(0).getMessage());
    }
    // A conclusion of probability 0 is not in the session.
    return facts(session, Fraud.class).stream()
        .findFirst()
        .orElseThrow(() -> refusal("The evidence rules out fraud, so there is nothing to score."));
  }

  private static <T> List<T> facts(KieSession session, Class<T> type) {
    return session.getObjects(type::isInstance).stream().map(type::cast).toList();
  }

  private static ResponseStatusException refusal(String reason) {
    return new ResponseStatusException(HttpStatus.UNPROCESSABLE_ENTITY, reason);
  }
}
