// A small ray tracer, generic in its number type: mirror spheres on a chequered floor.
#pragma once

#include <array>
#include <cmath>
#include <optional>

namespace raytrace {

template <class T>
struct Vector {
    T x;
    T y;
    T z;

    friend Vector operator+(const Vector& a, const Vector& b) {
        return {a.x + b.x, a.y + b.y, a.z + b.z};
    }
    friend Vector operator-(const Vector& a, const Vector& b) {
        return {a.x - b.x, a.y - b.y, a.z - b.z};
    }
    friend Vector operator*(const Vector& a, const T& k) { return {a.x * k, a.y * k, a.z * k}; }
    friend T dot(const Vector& a, const Vector& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
    friend Vector unit(const Vector& a) {
        using std::sqrt;
        const T length = sqrt(dot(a, a));
        return {a.x / length, a.y / length, a.z / length};
    }
};

template <class T>
class Scene {
public:
    /// The colour at a point of the picture, where both coordinates run from -1 to 1.
    [[nodiscard]] Vector<T> pixel(const T& right, const T& up) const {
        return trace(eye_, unit(Vector<T>{right, up - tilt_, focus_}), 4);
    }

private:
    struct Sphere {
        Vector<T> centre;
        T radius;
        Vector<T> colour;
        T mirror;
    };
    struct Hit {
        T distance;
        const Sphere* sphere; ///< Null for the floor.
    };

    static Vector<T> vector(double x, double y, double z) { return {T(x), T(y), T(z)}; }

    [[nodiscard]] std::optional<Hit> nearest(const Vector<T>& from, const Vector<T>& along) const {
        using std::sqrt;
        std::optional<Hit> hit;
        const auto offer = [&](const T& distance, const Sphere* sphere) {
            if (distance > margin_ && distance < (hit ? hit->distance : horizon_))
                hit = {distance, sphere};
        };
        if (along.y < zero_) offer(-from.y / along.y, nullptr);
        for (const Sphere& sphere : spheres_) {
            const Vector<T> to_centre = sphere.centre - from;
            const T ahead = dot(to_centre, along);
            if (ahead < zero_) continue;
            const T square =
                ahead * ahead - dot(to_centre, to_centre) + sphere.radius * sphere.radius;
            if (square > zero_) offer(ahead - sqrt(square), &sphere);
        }
        return hit;
    }

    /// Whether the whole part is odd, by comparisons and subtractions alone.
    [[nodiscard]] bool is_odd(const T& coordinate) const {
        T rest = coordinate < zero_ ? one_ - coordinate : coordinate;
        for (T step = horizon_; step > one_; step = step / two_)
            if (rest >= step) rest = rest - step;
        return rest >= one_;
    }

    [[nodiscard]] Vector<T> trace(const Vector<T>& from, const Vector<T>& along,
                                  int bounces) const {
        const std::optional<Hit> hit = nearest(from, along);
        if (!hit) return haze_ + (sky_ - haze_) * (along.y > zero_ ? along.y : zero_);
        const Vector<T> point = from + along * hit->distance;
        const Sphere& surface = hit->sphere != nullptr
                                    ? *hit->sphere
                                    : tiles_[is_odd(point.x) != is_odd(point.z) ? 1 : 0];
        const Vector<T> normal =
            hit->sphere != nullptr ? unit(point - surface.centre) : Vector<T>{zero_, one_, zero_};
        const T facing = dot(normal, light_);
        const Vector<T> matte =
            surface.colour *
            (facing > zero_ && !nearest(point, light_) ? ambient_ + facing : ambient_);
        if (bounces == 0) return matte;
        const Vector<T> reflected =
            trace(point, along - normal * (two_ * dot(along, normal)), bounces - 1);
        return matte + (reflected - matte) * surface.mirror;
    }

    T zero_ = T(0);
    T one_ = T(1);
    T two_ = T(2);
    T margin_ = T(0.002);
    T horizon_ = T(64);
    T ambient_ = T(0.2);
    T tilt_ = T(0.4);
    T focus_ = T(2);
    Vector<T> eye_ = vector(0.1, 2.2, -6);
    Vector<T> light_ = unit(vector(-0.5, 0.8, -0.45));
    Vector<T> sky_ = vector(0.15, 0.35, 0.85);
    Vector<T> haze_ = vector(0.75, 0.82, 0.92);
    std::array<Sphere, 2> tiles_ = {Sphere{{}, zero_, vector(0.85, 0.85, 0.8), T(0.15)},
                                    Sphere{{}, zero_, vector(0.12, 0.14, 0.18), T(0.15)}};
    std::array<Sphere, 3> spheres_ = {
        Sphere{vector(0, 1.2, 1), T(1.2), vector(0.8, 0.8, 0.85), T(0.75)},
        Sphere{vector(-1.6, 0.6, -0.8), T(0.6), vector(0.85, 0.2, 0.1), T(0.25)},
        Sphere{vector(1.6, 0.75, -0.6), T(0.75), vector(0.1, 0.55, 0.3), T(0.35)}};
};

} // namespace raytrace
