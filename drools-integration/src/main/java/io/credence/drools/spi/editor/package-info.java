/**
 * What an editor asks about a rule file, which may be half written. For Credence's other modules,
 * not for applications: it may change in any release.
 */
@NullMarked
package io.credence.drools.spi.editor;

import org.jspecify.annotations.NullMarked;
