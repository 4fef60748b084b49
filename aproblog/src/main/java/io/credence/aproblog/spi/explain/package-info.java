/**
 * Explains conclusions for either front end. For Credence's other modules, not for applications: it
 * may change in any release.
 */
@NullMarked
package io.credence.aproblog.spi.explain;

import org.jspecify.annotations.NullMarked;
