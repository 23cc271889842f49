/** The science and the file formats, one package a subject. */
@NullMarked
package org.isolume.core;

import org.jspecify.annotations.NullMarked;
