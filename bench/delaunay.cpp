// CGAL's triangulation, callable from delaunay.py.
#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <chrono>
#include <cstddef>
#include <vector>

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;

// Fills corners[*count][3][2] and returns the seconds that the triangulation alone took. Vertices
// carry no row numbers, as that is CGAL's fastest form.
extern "C" double cgal_triangulate(const double *xy, std::size_t rows, double *corners,
                                   std::size_t *count) {
    std::vector<Kernel::Point_2> points;
    points.reserve(rows);
    for (std::size_t row = 0; row < rows; row++)
        points.emplace_back(xy[2 * row], xy[2 * row + 1]);

    auto start = std::chrono::steady_clock::now();
    CGAL::Delaunay_triangulation_2<Kernel> mesh(points.begin(), points.end());
    std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;

    *count = mesh.number_of_faces();
    for (auto face : mesh.finite_face_handles())
        for (int i = 0; i < 3; i++) {
            *corners++ = face->vertex(i)->point().x();
            *corners++ = face->vertex(i)->point().y();
        }
    return taken.count();
}
