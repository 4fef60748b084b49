package io.credence.drools.spi.session;

import io.credence.aproblog.Method;
import io.credence.aproblog.spi.export.Naming;
import io.credence.aproblog.spi.export.ProgramWriter;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.drools.internal.program.FactEntry;
import io.credence.drools.spi.fact.FactText;
import java.util.List;
import org.kie.api.runtime.KieSession;

/** Writes a session's ground program as aProbLog text. */
public final class SessionExport implements Naming {
  private SessionExport() {}

  /** The session's program, as of the last time that its rules were fired. */
  public static String of(KieSession session) {
    SessionProgram live = SessionProgram.of(session);
    return ProgramWriter.write(
        live.program(), new SessionExport(), live.settings().method() == Method.PROBABILITY);
  }

  @Override
  public String functor(Atom atom) {
    return FactEntry.of(atom).twin.getClass().getSimpleName();
  }

  @Override
  public List<?> fields(Atom atom) {
    return FactText.arguments(FactEntry.of(atom).twin);
  }
}
