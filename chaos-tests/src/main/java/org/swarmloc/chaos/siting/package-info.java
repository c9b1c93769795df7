/**
 * Internal: what accuracy and how many ranges a site's anchors would give, before they are hung.
 */
@NullMarked
package org.swarmloc.chaos.siting;

import org.jspecify.annotations.NullMarked;
