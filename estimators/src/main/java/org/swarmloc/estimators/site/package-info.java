/** Supported API: the site, with its anchors, its plan and what it says of its nodes. */
@NullMarked
package org.swarmloc.estimators.site;

import org.jspecify.annotations.NullMarked;
