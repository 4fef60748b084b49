package acme.payments;

import io.credence.drools.Credence;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.runtime.KieSession;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/** Keeps the session of each case in a file, so that it outlives the service. */
@Component
class CaseFiles {
  private final KieBase rules;
  private final Path folder;

  CaseFiles(KieBase rules, @Value("${payments.cases}") Path folder) {
    this.rules = rules;
    this.folder = folder;
  }

  boolean exists(long id) {
    return Files.exists(fileOf(id));
  }

  KieSession restore(long id) throws IOException {
    try (InputStream in = Files.newInputStream(fileOf(id))) {
      return Credence.restore(rules, in);
    }
  }

  /** A crash while it writes leaves the last snapshot whole. */
  void store(long id, KieSession session) throws IOException {
    Path draft = Files.createDirectories(folder).resolve(id + ".draft");
    try (OutputStream out = Files.newOutputStream(draft)) {
      KieServices.get().getMarshallers().newMarshaller(rules).marshall(out, session);
    }
    Files.move(draft, fileOf(id), StandardCopyOption.ATOMIC_MOVE);
  }

  private Path fileOf(long id) {
    return folder.resolve(id + ".session");
  }
}
