package acme.loans;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.kie.api.KieServices;
import org.kie.api.builder.KieModule;
import org.kie.api.runtime.KieContainer;
import org.kie.api.runtime.KieSession;

/** Scores one applicant, with the rules on the class path or in the kjar that an argument names. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    KieServices kie = KieServices.get();
    KieContainer container = args.length == 0 ? kie.getKieClasspathContainer() : load(kie, args[0]);
    KieSession session = container.newKieSession();
    List<String> notes = new ArrayList<>();
    session.setGlobal("notes", notes);
    session.insert(new Applicant("A-17", 0.55, 3));
    session.fireAllRules();

    for (Object fact : session.getObjects()) {
      if (fact instanceof Defaults defaults) {
        System.out.printf(Locale.ROOT, "defaults %.3f, %s%n", defaults.getProbability(), notes);
      }
    }
    session.dispose();
  }

  private static KieContainer load(KieServices kie, String jar) {
    KieModule module =
        kie.getRepository().addKieModule(kie.getResources().newFileSystemResource(jar));
    return kie.newKieContainer(module.getReleaseId());
  }
}
