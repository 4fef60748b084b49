package io.credence.drools;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Properties;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.marshalling.Marshaller;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.conf.ClockTypeOption;
import org.kie.api.runtime.conf.ThreadSafeOption;

/** Drools' own marshaller, which the profiles for Drools 7, 8 and 10.1 bring. */
final class Snapshots {
  private Snapshots() {}

  static void assumeMarshaller() {
    assumeTrue(
        Rules.CLASSES.getResource("org/drools/serialization/protobuf/ProtobufMarshaller.class")
            != null);
  }

  static KieSessionConfiguration pseudoClock() {
    return pseudoClock(true);
  }

  static KieSessionConfiguration pseudoClock(boolean threadSafe) {
    Properties properties = new Properties();
    properties.setProperty(ThreadSafeOption.PROPERTY_NAME, String.valueOf(threadSafe));
    properties.setProperty(ClockTypeOption.PROPERTY_NAME, "pseudo");
    return KieServices.get().newKieSessionConfiguration(properties);
  }

  static Marshaller marshaller(KieBase base) {
    return KieServices.get().getMarshallers().newMarshaller(base);
  }

  static byte[] of(KieSession session) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    marshaller(session.getKieBase()).marshall(bytes, session);
    return bytes.toByteArray();
  }

  /** Ends the session, and gives the one that its snapshot makes with these rules. */
  static KieSession restart(KieSession session, KieBase base) throws Exception {
    byte[] snapshot = of(session);
    KieSessionConfiguration configuration = session.getSessionConfiguration();
    session.dispose();
    return marshaller(base).unmarshall(new ByteArrayInputStream(snapshot), configuration, null);
  }
}
