"""Compiled loops over elements. Each fills arrays that its caller made."""

from ...core.arrays import Floats
from ..compiling import kernel


@kernel
def map_gradients(coordinates: Floats, derivatives: Floats, determinants: Floats, gradients: Floats) -> None:
    """Signed Jacobian determinants (elements, points) and, unless empty, gradients (elements, points, 10, 3)."""
    for element in range(len(coordinates)):
        for point in range(len(derivatives)):
            xr = xs = xt = yr = ys = yt = zr = zs = zt = 0.0
            for node in range(1, 10):
                # Measured from the first node, so that a small element far from the origin loses no digits.
                x = coordinates[element, node, 0] - coordinates[element, 0, 0]
                y = coordinates[element, node, 1] - coordinates[element, 0, 1]
                z = coordinates[element, node, 2] - coordinates[element, 0, 2]
                r, s, t = derivatives[point, 0, node], derivatives[point, 1, node], derivatives[point, 2, node]
                xr, xs, xt = xr + x * r, xs + x * s, xt + x * t
                yr, ys, yt = yr + y * r, ys + y * s, yt + y * t
                zr, zs, zt = zr + z * r, zs + z * s, zt + z * t
            rx, sx, tx = ys * zt - yt * zs, yt * zr - yr * zt, yr * zs - ys * zr
            determinant = xr * rx + xs * sx + xt * tx
            determinants[element, point] = determinant
            if len(gradients) == 0:
                continue
            ry, sy, ty = zs * xt - zt * xs, zt * xr - zr * xt, zr * xs - zs * xr
            rz, sz, tz = xs * yt - xt * ys, xt * yr - xr * yt, xr * ys - xs * yr
            scale = 1.0 / determinant
            for node in range(10):
                r, s, t = derivatives[point, 0, node], derivatives[point, 1, node], derivatives[point, 2, node]
                gradients[element, point, node, 0] = scale * (r * rx + s * sx + t * tx)
                gradients[element, point, node, 1] = scale * (r * ry + s * sy + t * ty)
                gradients[element, point, node, 2] = scale * (r * rz + s * sz + t * tz)


@kernel
def apply_hooke(matrices: Floats, lame: Floats, shear: Floats) -> None:
    """Turn the integrals G of ∇Na ∇Nbᵀ (elements, 30, 30) into stiffness: each block becomes λG + μGᵀ + μ tr(G) I."""
    for element in range(len(matrices)):
        first, second, block = lame[element], shear[element], matrices[element]
        both = first + second
        for a in range(0, 30, 3):
            for b in range(0, 30, 3):
                trace = second * (block[a, b] + block[a + 1, b + 1] + block[a + 2, b + 2])
                for i in range(3):
                    block[a + i, b + i] = both * block[a + i, b + i] + trace
                    for j in range(i):
                        below, above = block[a + i, b + j], block[a + j, b + i]
                        block[a + i, b + j] = first * below + second * above
                        block[a + j, b + i] = first * above + second * below
