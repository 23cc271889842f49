/** The stages of PS3.4 annex N as plain values, from stored pixels to a finished picture. */
@NullMarked
package org.isolume.core.render;

import org.jspecify.annotations.NullMarked;
