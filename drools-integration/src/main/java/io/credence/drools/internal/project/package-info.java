/**
 * Finds a project's rule files and keeps their translations on disk, for the Maven plugin and the
 * command line. Not public API.
 */
@NullMarked
package io.credence.drools.internal.project;

import org.jspecify.annotations.NullMarked;
