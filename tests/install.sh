#!/usr/bin/env bash
# Installs Typed in each documented way, outside the checkout. Each must refuse the quick start's unstable gain, and run once it is mended.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
export MSBUILDDISABLENODEREUSE=1

# NuGet caches a package by its version, so this run's gets a version of its own.
version="1.2.0-check.$(date +%s)"
cache=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')
trap 'rm -rf "$work" "$cache/typed/$version" "$cache/typed.plots/$version"' EXIT

fail() { echo "$1" >&2; cat "$work/log" >&2; exit 1; }
quietly() { "$@" >"$work/log" 2>&1 || fail "Failed: $*"; }
expect() { grep -qE "$1" "$work/log" || fail "Expected to see: $1"; }
refused() { local pattern=$1; shift; ! "$@" >"$work/log" 2>&1 || fail "Should not have built: $*"; expect "$pattern"; }

# check NAME SOURCE COMMAND...: SOURCE holds the quick start.
check() {
    local name=$1 source=$2
    shift 2
    sed -i.bak 's/proportional: 3)/proportional: 30)/' "$source"
    refused "error TYP302: StepMetrics needs a stable system, but this closed loop has a pole at 0\.157" "$@"
    mv "$source.bak" "$source" && touch "$source"
    quietly "$@"
    expect 'overshoots by 16%'
    echo "install: $name works"
}

new_app() { quietly dotnet new console -o "$work/$1" --no-restore; cp "$root/samples/Quickstart/Program.cs" "$work/$1/"; }

cd "$root"
quietly dotnet pack -c Release -o "$work/feed" -p:PackageVersion="$version"
[ "$(LC_ALL=C ls "$work/feed" | xargs)" = "Typed.$version.nupkg Typed.Plots.$version.nupkg" ] || fail "There should be two packages"
cd "$work"
echo '<configuration><packageSources><add key="typed" value="feed" /></packageSources></configuration>' >nuget.config

new_app package
quietly dotnet add package/package.csproj package Typed --version "$version"
check "the package" package/Program.cs dotnet run --project package -p:TreatWarningsAsErrors=true
quietly dotnet list package/package.csproj package --include-transitive
[ "$(grep -c '^ *> ' log)" = 2 ] || fail "The package should depend on MathNet.Numerics alone"

# That run took the precompiled copy. Any other platform takes the portable one.
output=package/bin/Debug/net11.0
precompiled=$(echo "$output"/runtimes/*/lib/net11.0/Typed.Core.dll)
[ "$(wc -c <"$precompiled")" -gt "$(wc -c <"$output/Typed.Core.dll")" ] || fail "The package should hold a precompiled library"
cp "$output/Typed.Core.dll" "$precompiled"
quietly dotnet "$output/package.dll"
expect 'overshoots by 16%'
echo "install: the portable library works"

# The command line shows analyzers' diagnostics only where the declarations compile, so these need a real build.
echo 'class Plant { public Broken.By<Broken> A; } [Typed.Dimension(2)] struct Broken;' >package/More.cs
refused "error TYP001: 'Broken' cannot be a dimension" dotnet build package
echo 'using Typed; class Plant { object F(State.By<State> a, Input.By<State> c) => AttasiSystem.Create(a, a, c); }' >package/More.cs
refused "error TYP102: .*the transpose of 'b' would fit" dotnet build package
echo 'using Typed; partial class Plant { [MatrixFile("m/a.csv"), Metzler] static partial State.By<State> A { get; } }' >package/More.cs
refused "error TYP105: Cannot find 'm/a.csv'" dotnet build package
mkdir package/m && printf '1,0,0\n0,1,-2\n0,0,1\n' >package/m/a.csv
sed -i.bak 's#</Project>#<ItemGroup><AdditionalFiles Include="m/a.csv" /></ItemGroup></Project>#' package/package.csproj
refused 'a\.csv\(2,5\): error TYP202' dotnet build package

new_app plots
quietly dotnet add plots package Typed.Plots --version "$version"
sed -i.bak 's#^State.By<State> a #Typed.Plots.Charts.Nyquist(ContinuousStateSpace.Pid(1, 2)).SavePng("chart.png", 400, 300); &#' plots/Program.cs
check "the plots package alone" plots/Program.cs dotnet run --project plots
[ -s chart.png ] || fail "The chart should have been saved"

mkdir old
echo "<Project Sdk='Microsoft.NET.Sdk'><PropertyGroup><TargetFramework>net8.0</TargetFramework><DisableImplicitFrameworkReferences>true</DisableImplicitFrameworkReferences></PropertyGroup>
<ItemGroup><PackageReference Include='Typed' Version='$version' /></ItemGroup></Project>" >old/old.csproj
refused "NU1202.*net11\.0" dotnet restore old
echo "install: an older framework is told which it needs"

new_app app
quietly dotnet new classlib -o library --no-restore
quietly dotnet add library package Typed --version "$version"
echo '[Typed.Dimension(3)] public partial struct State;' >library/Class1.cs
sed -i.bak '/partial struct State/d' app/Program.cs
quietly dotnet add app reference library
check "an app that uses a library that uses the package" app/Program.cs dotnet run --project app

mkdir single
{ echo "#:package Typed@$version"; cat "$root/samples/Quickstart/Program.cs"; } >single/app.cs
check "a single file" single/app.cs dotnet run single/app.cs

new_app clone
quietly git clone "file://$root" clone/Typed
sed -i.bak 's#</Project>#<Import Project="Typed/Typed.props" /></Project>#' clone/clone.csproj
check "a clone" clone/Program.cs dotnet run --project clone/clone.csproj

cd "$root"
refused TYP001 dotnet build samples/Gallery
marked=$(grep -nE '// TYP[0-9]+$' samples/Gallery/Mistakes.cs | sed -E 's/:.*(TYP[0-9]+)$/ \1/' | sort)
reported=$(grep -E ': (error|warning) ' "$work/log" | sed -E 's/.*Mistakes\.cs\(([0-9]+),.*: (error|warning) ([A-Z]+[0-9]+):.*/\1 \3/' | sort -u)
[ "$marked" = "$reported" ] || fail "The gallery should give just the diagnostics that it marks"
echo "install: the gallery gives just its diagnostics"
