/**
 * A KieSession for one command: the user's classes, rules, facts and globals, fired to the end or
 * to a limit. Whatever the user's code throws becomes a message with a place.
 */
@NullMarked
package io.credence.cli.session;

import org.jspecify.annotations.NullMarked;
