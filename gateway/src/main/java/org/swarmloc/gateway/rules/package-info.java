/**
 * Internal: the site's rules on proximity, separation and thresholds. Each raises one event for
 * each breach.
 */
@NullMarked
package org.swarmloc.gateway.rules;

import org.jspecify.annotations.NullMarked;
