package io.credence.drools.spi.session;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.drools.internal.reflect.DroolsInternals;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InvalidClassException;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.marshalling.KieMarshallers;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;

/** Reads a snapshot with Drools' marshaller, and says in plain words what is wrong with one. */
public final class SessionSnapshot {
  private static final String DAMAGED =
      "it is cut short or damaged, or Drools' marshaller did not write it (%s). Restore an earlier"
          + " one, and write each to a new file that then replaces the old.";
  private static final String FOREIGN =
      "it does not fit this KieBase (%s). Restore it with the rules and classes that made it.";

  private SessionSnapshot() {}

  public static KieSession restore(
      KieBase base, byte[] snapshot, @Nullable KieSessionConfiguration configuration) {
    KieMarshallers marshallers = KieServices.get().getMarshallers();
    if (marshallers == null) {
      throw new IllegalStateException(
          "Drools' marshaller is missing. Add org.drools:drools-serialization-protobuf, in the"
              + " version of your Drools.");
    }
    KieSession session;
    try {
      session =
          marshallers
              .newMarshaller(base)
              .unmarshall(new ByteArrayInputStream(snapshot), configuration, null);
    } catch (InvalidClassException | ClassNotFoundException | RuntimeException e) {
      throw refusal(FOREIGN, e);
    } catch (IOException e) {
      throw refusal(DAMAGED, e);
    }
    // Drools takes a stream that ends after its first four bytes for an empty session.
    if (DroolsInternals.send(session, "getInitialFactHandle") == null) {
      session.dispose();
      throw refusal(DAMAGED, new IOException("it holds no session"));
    }
    return session;
  }

  private static InputException refusal(String reason, Exception cause) {
    String said = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    String detail =
        cause instanceof ClassNotFoundException
            ? "there is no class " + said
            : cause instanceof IllegalStateException ? said : cause.toString();
    InputException refusal = new InputException(Place.of("snapshot"), reason.formatted(detail));
    refusal.initCause(cause);
    return refusal;
  }
}
