package io.credence.drools.internal.runtime;

import org.kie.api.runtime.KieSession;

/** Writes a session's ground program as aProbLog text. */
public final class SessionExport {
  private SessionExport() {}

  /** The session's program. */
  public static String of(KieSession session) {
    throw new UnsupportedOperationException("export is not available yet");
  }
}
