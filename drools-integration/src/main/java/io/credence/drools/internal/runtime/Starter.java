package io.credence.drools.internal.runtime;

import io.credence.drools.internal.agenda.SessionHook;
import io.credence.drools.internal.session.SessionInference;
import io.credence.drools.internal.session.SupportFacts;

/** What the start rule matches, as {@code Starter( /session )}: see {@link SessionHook}. */
public final class Starter {
  private static final SupportFacts SUPPORT_FACTS =
      new SupportFacts() {
        @Override
        public Object grounder(SessionInference inference) {
          return new Grounder(inference);
        }

        @Override
        public Object leader(String file) {
          return new Leader(file);
        }
      };

  private static final SessionHook HOOK = SessionHook.attaching(SUPPORT_FACTS);
  private static final SessionHook QUEUE_HOOK = SessionHook.guardingQueue();

  private Starter() {}

  /** The object that the start rule matches. */
  public static Starter create() {
    return new Starter();
  }

  /** A reactive object that attaches Credence to the session of the tuple that reaches it. */
  public Object getSession() {
    return HOOK.reactiveObject();
  }

  /** A reactive object that keeps that session from losing its queued changes. */
  public Object getQueue() {
    return QUEUE_HOOK.reactiveObject();
  }
}
