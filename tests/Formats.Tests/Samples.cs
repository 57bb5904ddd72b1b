namespace BspGraph.Formats.Tests;

/// <summary>A small file for each kind of thing that a text parser meets, and the graph in it.</summary>
internal static class Samples
{
    public static readonly Dictionary<string, (string Text, string Graph)> Lines = new()
    {
        ["plain.txt"] = ("# c\n1 2\r\n2 30\r30 4\n\n4 1", "1-2 1-4 2-30 4-30"),
        ["weights.txt"] = ("1\t2\t0.5\r\n2\t3\t2\r\n1\t2\t1\r\n", "1-2:1.5 2-3:2"),
        ["table.csv"] = ("\uFEFFTitle\r\nWeight;Source;Target\r\n1,5;\"é; a\";b\r\n;;\r\n2;b;c\r\n", "b-c:2 b-é; a:1.5"),
        ["breaks.csv"] = ("source,target,weight\r\n\"a\r\nb\",c,1\r\nc,\"d\"\"\",2\r\n", "a\r\nb-c:1 c-d\":2"),
        ["konect.txt"] = ("% asym positive\n% 3 3 3\n1 2 1\n2 3 2\n1 2 1\n", "1>2:2 2>3:2"),
        ["lists.adj"] = ("1 2 3 4\r\n2 3\r\n\r\n5\r\n", "1-2 1-3 1-4 2-3 5"),
        ["sparse.mtx"] = ("%%MatrixMarket matrix coordinate real symmetric\r\n% c\r\n4 4 3\r\n2 1 .5\r\n3 3 1\r\n3 2 -2e0\r\n",
            "1-2:0.5 2-3:-2 3-3:1 4"),
        ["skew.mtx"] = ("%%MatrixMarket matrix coordinate integer skew-symmetric\n2 2 1\n2 1 3\n", "1>2:-3 2>1:3"),
        ["dense.mtx"] = ("%%MatrixMarket matrix array real general\n2 2\n0\n3\n\n4\n5\n", "1>2:4 2>1:3 2>2:5"),
        ["lower.mtx"] = ("%%MatrixMarket matrix array real symmetric\n3 3\n1\n0\n2\n0\n3\n0\n", "1-1:1 1-3:2 2-3:3"),
        ["plain.graph"] = ("% c\r\n5 3\r\n2 4\r\n1 4\r\n\r\n% c\r\n1 2\r\n\r\n", "1-2 1-4 2-4 3 5"),
        ["sizes.graph"] = ("3 2 111 2\n9 8 7 2 5\n9 8 7 1 5 3 6\n9 8 7 2 6\n", "1-2:5 2-3:6"),
        ["paths.gr"] = ("c x\np sp 4 3\na 1 2 5\nc y\na 2 1 6\na 2 3 7\n", "1>2:5 2>1:6 2>3:7 4"),
        ["colors.col"] = ("p edge 3 2\nn 1 5\ne 1 2\ne 2 3\n", "1-2 2-3"),
        ["mixed.net"] = ("*Vertices 4\r\n1 \"a b\"\r\n*Arcs\r\n1 2 3 c Blue\r\n*Edges\r\n2 3\r\n*Arcslist\r\n3 1 3\r\n",
            "1>2:3 2>3:1 3>1:1 3>2:1 3>3:1 4"),
        ["matrix.csv"] = (",a,b,c\r\na,0,2,\r\nb,2,0,1\r\nc,,1,0\r\n", "a-b:2 b-c:1"),
        ["matrix.txt"] = ("0 1 0 0 0\n0 0 1 0 0\n0 0 0 2 0\n0 0 0 0 0\n1 0 0 0 0\n", "0>1:1 1>2:1 2>3:2 4>0:1"),
        ["triples.txt"] = ("1\ta\tis\tb\n2\tb\tis\tc\n3\tc\tis\ta\n", "a-b a-c b-c"),
        ["names.txt"] = ("\"id_a\" \"id_b\"\n\"1\" 5 6\n\"2\" 6 7\n", "5-6 6-7"),
        ["tree.csv"] = ("2,1,5\n3,1,3\n4,2,1\n5,2,4\n6,3,2\n", "1-2:5 1-3:3 2-4:1 2-5:4 3-6:2"),
        ["both.csv"] = ("_id,_start,_end\n1,,\n2,,\n3,,\n,1,2\n", "1-2 3"),
        ["banner.mtx"] = ("%MatrixMarket matrix coordinate pattern symmetric\n% 2 3 3\n1 2\n2 3\n", "1-2 2-3"),
        ["g.sif"] = ("a pp b\nb pp c\n", "a-b b-c"),
        ["modes.net"] = ("*vertices 4 2\n*matrix\n1 0\n1 1\n", "1-3 2-3 2-4"),
    };

    public static readonly Dictionary<string, (string Text, string Graph)> Documents = new()
    {
        ["g.gml"] = ("""
            Creator "x" # c
            graph [ edge [ source 1 target 2 value 7 weight 0.5 ] node [ id 1 label "A &amp; [b]" graphics [ x 1 ] ]
              node [ id 2 ] node [ id 3 ] directed 1 ]
            """, "1>2:0.5 3"),
        ["g.graphml"] = ("""
            <?xml version="1.0"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns">
            <key id="w" for="edge" attr.name="weight"><default>2</default></key><graph edgedefault="directed">
            <node id="a"><graph><node id="b"/></graph></node><node id="c"><data key="x"><y><node id="no"/></y></data></node>
            <edge source="a" target="b"/>
            <edge source="b" target="c" directed="false"><data key="w"> 3 </data></edge></graph></graphml>
            """, "a>b:2 b>c:3 c>b:3"),
        ["g.gexf"] = ("""
            <gexf><graph defaultedgetype="undirected"><attributes class="node"><attribute id="0" title="club"/></attributes>
            <nodes><node id="a"><attvalues><attvalue for="0" value="x"/></attvalues></node><node id="b"/></nodes>
            <edges><edge source="a" target="b" weight="2.5"/></edges></graph></gexf>
            """, "a-b:2.5"),
        ["g.json"] = ("""
            {"id":{"@type":"g:Int32","@value":1},"outE":{"k":[{"inV":2,"properties":{"weight":{"@value":0.5}}}]}}
            {"id":2,"inE":{"k":[{"outV":1}]},"properties":{"name":[{"id":0,"value":"b"}]}}
            """, "1>2:0.5"),
        ["wrapped.json"] = ("""
            { "vertices": [ {"id": "a"},
              {"id": "b"} ], "edges": [ {"outV": "b", "inV": "a"} ] }
            """, "b>a"),
    };

    public static readonly Dictionary<string, (string Text, string Graph)> All = new([.. Lines, .. Documents]);
}
