package io.credence.maven;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import javax.inject.Inject;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.lifecycle.LifecycleExecutor;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.BuildPluginManager;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/** Translates the project's rule files to plain DRL, and fails the build at their first error. */
@Mojo(
    name = "translate",
    defaultPhase = LifecyclePhase.PROCESS_RESOURCES,
    requiresDependencyResolution = ResolutionScope.COMPILE_PLUS_RUNTIME,
    threadSafe = true)
@SuppressWarnings("NullAway.Init") // Maven sets the fields.
public final class TranslateMojo extends AbstractMojo {
  private static final String PHASE = "process-resources";

  /** A folder of rule files, which is searched as well as the project's resources. */
  @Parameter(defaultValue = "${project.basedir}/src/main/credence")
  private File sourceDirectory;

  /** Whether Drools builds the translated rules, with the project's other rules, to find errors. */
  @Parameter(property = "credence.check", defaultValue = "true")
  private boolean check;

  /** The method of inference, such as first-order. The default is auto. */
  @Parameter(property = "credence.method")
  private @Nullable String method;

  /** The number of draws for sampling. */
  @Parameter(property = "credence.samples")
  private @Nullable Integer samples;

  /** Selects the draws. */
  @Parameter(property = "credence.seed")
  private @Nullable Long seed;

  /** The most work for one group of linked conclusions. */
  @Parameter(property = "credence.budget")
  private @Nullable Long budget;

  /**
   * Whether a group that is over the budget is approximated, or refused. By default it is
   * approximated under the method auto, unless a budget is set.
   */
  @Parameter(property = "credence.approximate")
  private @Nullable Boolean approximate;

  /** The most seconds that inference may take in one firing. By default there is no limit. */
  @Parameter(property = "credence.timeLimit")
  private @Nullable Double timeLimit;

  @Parameter(defaultValue = "${project}", readonly = true)
  private MavenProject project;

  @Parameter(defaultValue = "${session}", readonly = true)
  private MavenSession session;

  @Parameter(defaultValue = "${mojoExecution}", readonly = true)
  private MojoExecution execution;

  private final EarlyCompilation compilation;

  /** For Maven. */
  @Inject
  public TranslateMojo(LifecycleExecutor lifecycle, BuildPluginManager plugins) {
    this.compilation = new EarlyCompilation(lifecycle, plugins);
  }

  @Override
  public void execute() throws MojoExecutionException, MojoFailureException {
    requireOwnPhase();
    Settings settings = settings();
    try {
      ProjectRules rules = new ProjectRules(layout(), getLog());
      rules.removeLeftovers();
      if (rules.needTranslation()) {
        requireRuntime();
        compilation.run(session);
      }
      translate(rules, settings);
    } catch (InputException e) {
      throw new MojoFailureException(e.getMessage());
    } catch (IOException e) {
      throw new MojoExecutionException("The project's class path cannot be read.", e);
    }
  }

  private void translate(ProjectRules rules, Settings settings) throws IOException {
    List<URL> entries = new ArrayList<>();
    entries.add(new File(project.getBuild().getOutputDirectory()).toURI().toURL());
    StringJoiner dependencies = new StringJoiner(File.pathSeparator);
    for (Artifact artifact : project.getArtifacts()) {
      if (artifact.getFile() != null && artifact.getArtifactHandler().isAddedToClasspath()) {
        entries.add(artifact.getFile().toURI().toURL());
        dependencies.add(artifact.getFile().getPath());
      }
    }
    // The language server reads this, and so never has to run Maven.
    Path target = Files.createDirectories(Path.of(project.getBuild().getDirectory()));
    Files.writeString(target.resolve("credence.classpath"), dependencies.toString());
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    try (ProjectClasses classes = new ProjectClasses(entries)) {
      thread.setContextClassLoader(classes);
      rules.translate(classes, settings, check);
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  private ProjectFolders layout() {
    Path base = project.getBasedir().toPath();
    List<ProjectFolders.Resources> resources =
        project.getResources().stream()
            .map(
                each ->
                    new ProjectFolders.Resources(
                        base.resolve(each.getDirectory()).normalize(),
                        Path.of(Objects.toString(each.getTargetPath(), "")),
                        each.getIncludes(),
                        each.getExcludes(),
                        each.isFiltering()))
            .toList();
    return new ProjectFolders(
        base,
        sourceDirectory.toPath().normalize(),
        resources,
        Path.of(project.getBuild().getOutputDirectory()),
        project.getPlugin("org.kie:kie-maven-plugin") != null);
  }

  /**
   * Earlier, the resources would be copied over our work. Later, the kjar would be built already.
   */
  private void requireOwnPhase() throws MojoFailureException {
    String phase = execution.getLifecyclePhase();
    if (phase == null) {
      throw new MojoFailureException(
          "credence:translate works only as part of a build. Add it to the plugin's <executions>, and run mvn compile.");
    } else if (!phase.equals(PHASE)) {
      throw new MojoFailureException(
          "credence:translate is bound to %s, but rules would be lost in any phase other than %s. Remove its <phase>."
              .formatted(phase, PHASE));
    }
  }

  /** Translated rules call Credence's internal classes, which differ between versions. */
  private void requireRuntime() throws MojoFailureException {
    Artifact runtime = project.getArtifactMap().get("io.credence:drools-integration");
    if (runtime == null || !runtime.getBaseVersion().equals(execution.getVersion())) {
      throw new MojoFailureException(
          "Translated rules need io.credence:drools-integration:%s, but the project has %s. Add that dependency, at that version."
              .formatted(
                  execution.getVersion(), runtime == null ? "none" : runtime.getBaseVersion()));
    }
  }

  private Settings settings() throws MojoFailureException {
    try {
      Settings settings = Settings.defaults();
      settings = method == null ? settings : settings.withMethod(Method.named(method));
      settings = samples == null ? settings : settings.withSamples(samples);
      settings = seed == null ? settings : settings.withSeed(seed);
      settings = approximate == null ? settings : settings.withApproximate(approximate);
      if (timeLimit != null) {
        settings = settings.withTimeLimit(Duration.ofMillis(Math.round(1000 * timeLimit)));
      }
      return budget == null ? settings : settings.withBudget(budget);
    } catch (IllegalArgumentException e) {
      throw new MojoFailureException("In the plugin's <configuration>: " + e.getMessage());
    }
  }
}
