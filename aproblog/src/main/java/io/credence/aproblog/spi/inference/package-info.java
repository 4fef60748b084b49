/**
 * Keeps the conclusions of a changing ground program up to date, and opens it to questions. For
 * Credence's other modules, not for applications: it may change in any release.
 */
@NullMarked
package io.credence.aproblog.spi.inference;

import org.jspecify.annotations.NullMarked;
