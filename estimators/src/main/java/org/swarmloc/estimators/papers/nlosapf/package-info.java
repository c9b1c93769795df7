/** Internal: the auxiliary particle filter of Yoshida, Sakumura and Kamakura. */
@NullMarked
package org.swarmloc.estimators.papers.nlosapf;

import org.jspecify.annotations.NullMarked;
