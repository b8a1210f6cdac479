#!/bin/sh
# Uses every verb and flag of version 1.0. Later versions must run it as it stands: add to it, but
# change nothing. Run it in an empty folder, as: sh compatibility.sh PROGRAM
set -eux
program=$1
tocher() { "$program" "$@"; }

# prints TEXT COMMAND...: the command succeeds, and its output holds the text.
prints() {
    text=$1
    shift
    "$@" >printed
    grep -qF -e "$text" printed
}

# exits STATUS COMMAND...
exits() {
    wanted=$1 status=0
    shift
    "$@" || status=$?
    test "$status" -eq "$wanted"
}

# z = 1 + x + 2y and w = xy, with the derivatives of z.
awk 'BEGIN {
    print "x,y,z,w,dx,dy,dxx,dxy,dyy"
    for (x = 0; x <= 4; x++) for (y = 0; y <= 4; y++)
        print x "," y "," 1 + x + 2 * y "," x * y ",1,2,0,0,0"
}' >points.csv
printf 'name,x,y\nmill,1,2\n' >places.csv
printf '9;9;9\n0;0;1,5\n1;0;2\n0;1;3\n1;1;-1\n' >bare.txt
printf '{"type": "FeatureCollection", "name": "pits", "features": [{"type": "Feature",
    "properties": {}, "geometry": {"type": "MultiPoint",
    "coordinates": [[1, 1, 4], [2, 1, 5], [1, 2, 6]]}}]}' >pits.geojson

prints 'tocher 1.' tocher --version
prints grid tocher --help
prints .TH tocher --manual
for shell in bash zsh fish; do prints bound-rule tocher --completion $shell; done
prints --json tocher schemes --help
prints --json tocher schemes -h
prints farin-mann tocher schemes --threads 1 --quiet
prints '"bound_rules"' tocher schemes --json
exits 1 tocher info absent.csv
exits 2 tocher info points.csv --absent

# Reading
prints '"points": 3' tocher info bare.txt --json --skip 1 --header no --separator semicolon \
    --decimal comma --encoding latin1 --nodata -1 --missing drop --columns 1,2,3
exits 1 tocher info bare.txt --nodata -1 --missing error
prints '"data_max": 6' tocher info pits.geojson --json --layer pits
prints '"columns": 2' tocher info - --json --columns x,y,z,w -q <points.csv
prints '"west": 0' tocher info points.csv --json --crs EPSG:4326 --to-crs EPSG:3857

# Fitting
for scheme in clough-tocher farin foley-opitz farin-mann farin-kashyap fang-1 fang-2 fang-3 fang-4 \
    fang-5 blend-goodman-said blend-foley-opitz blend-quintic min-curvature linear nearest; do
    prints "\"scheme\": \"$scheme\"" tocher info points.csv --json --scheme $scheme
done
for slopes in cubic quadratic polyharmonic spline smoothing-spline rough convex limited global; do
    prints "\"slopes\": \"$slopes\"" tocher info points.csv --json --scheme auto --slopes $slopes
done
for rule in certified kong yeong schumaker-speleers; do
    prints '"range_min": 1' tocher info points.csv --json --min data --max 20 --bound-rule $rule
done
for split in auto centroid incenter; do tocher info points.csv --slopes auto --split $split; done
for policy in mean median min max first last error; do
    tocher info points.csv --duplicates $policy
done
for outside in nan -9999 nearest linear; do tocher info points.csv --outside $outside; done
for sweeps in 3 limit; do tocher info points.csv --scheme fang-5 --sweeps $sweeps; done
prints '"lower": "local"' tocher info points.csv --json --lower local --upper none
prints '"upper": "20 + x^2*y"' tocher info points.csv --json --upper '20 + x^2*y'
prints '"rescale": true' tocher info points.csv --json --rescale --max-edge 2 --threads 2
prints blend-quintic tocher info points.csv --gradients dx,dy --hessians dxx,dxy,dyy
tocher fit points.csv --min 0 --crs EPSG:32613 --output points.tocher

tocher info points.tocher --json >facts
for key in rows points triangles columns rows_merged west east south north rescale max_edge \
    outside scheme slopes auto split sweeps lower upper bound_rule gradients_changed edges_changed \
    rows_dropped data_min data_max slope_jump range_min range_max attained_min attained_max \
    macro_jump mini_jump c2_share; do
    grep -qF "\"$key\":" facts
done

# Results
prints 'x,y,value,name' tocher eval points.tocher --at places.csv --keep
prints '1,2,6' tocher eval points.csv --scheme nearest --at - <places.csv
tocher eval points.tocher --at places.csv --output values.csv \
    --field value,dx,dy,dxx,dxy,dyy,slope,aspect,gaussian-curvature,mean-curvature
prints '0,1,' tocher eval points.tocher --at bare.txt --at-columns 1,2 --at-skip 1 --at-header no \
    --at-separator semicolon --at-decimal comma --at-encoding latin1 --at-nodata -1 \
    --at-crs EPSG:32613
prints '2,1,' tocher eval points.csv --at pits.geojson --at-layer pits

prints 'best: --scheme' tocher compare points.csv --folds 5 --scheme farin
tocher compare points.csv --slopes cubic --json --truth pits.geojson --truth-layer pits \
    --truth-columns x,y,z >scores
for key in column scheme slopes count max_error mean_error rms_error r2 macro_jump mini_jump \
    c2_share flags; do
    grep -qF "\"$key\":" scores
done

prints '0,4,9' tocher grid points.csv --scheme nearest --cell 1 --registration node
tocher grid points.tocher --size 8x6 --region 0/4/0/3 --registration cell --output a.tif
for format in nc asc csv; do tocher grid points.tocher --like a.tif --field slope -o a.$format; done

tocher contour points.tocher --interval 2 --tolerance 0.01 --output a.geojson
tocher contour points.csv --columns x,y,z,w --value w --levels 1,2.5 -o a.gpkg

tocher mesh points.csv --columns x,y,z,w --value 2 --refine 2 --origin 1,1 --output a.ply
for format in obj stl vtk; do tocher mesh points.tocher -o a.$format; done

tocher plot points.csv --columns x,y,z,w --value w --field dx --stations --contours --title Pits \
    --size 400x300 --region 0/3/0/3 --range 0,5 --output a.png
tocher plot points.tocher --size 300 --points --interval 2 --colours viridis -o a.svg
tocher plot points.tocher --size 300 --levels 3,5 --colors viridis -o a.pdf
tocher plot points.tocher --size 300 --kind 3d --view 150,35 --exaggeration 2 -o a.png
for kind in map shaded isophotes curvature mesh; do
    tocher plot points.tocher --size 300 --kind $kind -o a.png
done

for made in values.csv a.tif a.nc a.asc a.csv a.geojson a.gpkg a.ply a.obj a.stl a.vtk a.png a.svg \
    a.pdf; do
    test -s $made
done
