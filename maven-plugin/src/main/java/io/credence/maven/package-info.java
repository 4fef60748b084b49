/**
 * The Maven plugin: translates and checks rule files during a build, and puts the DRL where Drools
 * and kie-maven-plugin look for it.
 */
@NullMarked
package io.credence.maven;

import org.jspecify.annotations.NullMarked;
