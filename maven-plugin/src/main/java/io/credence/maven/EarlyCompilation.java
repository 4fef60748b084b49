package io.credence.maven;

import org.apache.maven.execution.MavenSession;
import org.apache.maven.lifecycle.LifecycleExecutor;
import org.apache.maven.lifecycle.MavenExecutionPlan;
import org.apache.maven.plugin.BuildPluginManager;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;

/**
 * Runs the project's own compilers ahead of their turn. Translation needs the project's classes and
 * kie-maven-plugin needs the translation, but a kjar's lifecycle leaves no place between the
 * compiler and that plugin. When their turn comes, the compilers find little or nothing to do.
 */
final class EarlyCompilation {
  private static final String COMPILE = "compile";

  private final LifecycleExecutor lifecycle;
  private final BuildPluginManager plugins;

  EarlyCompilation(LifecycleExecutor lifecycle, BuildPluginManager plugins) {
    this.lifecycle = lifecycle;
    this.plugins = plugins;
  }

  void run(MavenSession session) throws MojoExecutionException, MojoFailureException {
    try {
      MavenExecutionPlan plan = lifecycle.calculateExecutionPlan(session, COMPILE);
      for (MojoExecution step : plan.getMojoExecutions()) {
        if (COMPILE.equals(step.getLifecyclePhase()) && COMPILE.equals(step.getGoal())) {
          plugins.executeMojo(session, step);
        }
      }
    } catch (MojoExecutionException | MojoFailureException e) {
      throw e;
    } catch (Exception e) { // Planning declares many unrelated kinds.
      throw new MojoExecutionException("The project's classes could not be compiled.", e);
    }
  }
}
