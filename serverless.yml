service: one-nine-grid
configValidationMode: error

plugins:
  - ./tools/plugin/index.cjs # first, because it checks the install
  - serverless-offline

params:
  default:
    auth: iam # --param auth=none opens the routes to everyone
    alarmEmail: ""

custom:
  prefix: ${self:service}-${sls:stage}
  # Built as a string, because a Ref to the bucket from a role or a permission would make a cycle.
  bucketName: ${self:custom.prefix}-${AWS::AccountId}-${AWS::Region}
  bucketArn: arn:${AWS::Partition}:s3:::${self:custom.bucketName}
  # Any other value of `auth` is not found here, which stops the deployment.
  authorizationTypes: { iam: AWS_IAM, none: NONE }
  # The plugin writes this on every route without an authorizer. A deployed route keeps its old type
  # if the template leaves it out, so NONE is written too.
  defaultAuthorizationType: ${self:custom.authorizationTypes.${param:auth}}
  lambdaTrust:
    Version: "2012-10-17"
    Statement:
      - { Effect: Allow, Principal: { Service: lambda.amazonaws.com }, Action: sts:AssumeRole }
  serverless-offline:
    host: 127.0.0.1
    noAuth: true
    # A browser sends the cookies of every app on 127.0.0.1, and a malformed one would get a 400.
    disableCookieValidation: true

provider:
  name: aws
  region: ${opt:region, "us-east-1"}
  runtime: nodejs24.x
  architecture: arm64
  memorySize: 1769 # one whole vCPU; docs/performance.md has the measurements
  versionFunctions: false
  environment:
    NODE_OPTIONS: --enable-source-maps # stack traces name the .ts file and line
  logRetentionInDays: 30
  logs:
    lambda:
      logFormat: JSON

package:
  individually: true
  excludeDevDependencies: false # only the bundles are packed, so this search is not needed
  patterns: ["!**"] # the plugin adds each function's bundle and source map

# handlers/NAME.ts is bundled into dist/NAME.cjs.
functions:
  http:
    handler: dist/http.handler
    role: HttpRole
    timeout: 29 # API Gateway waits 30 s
    events:
      - httpApi: POST /solve

  # Its trigger is in the Bucket resource below.
  batch:
    handler: dist/batch.handler
    role: BatchRole
    timeout: 600
    maximumRetryAttempts: 2
    destinations:
      onFailure: { type: sqs, arn: !GetAtt FailureQueue.Arn }

resources:
  extensions:
    # A deployed API keeps its old throttle if this is left out.
    HttpApiStage:
      Properties:
        DefaultRouteSettings: { ThrottlingRateLimit: 50, ThrottlingBurstLimit: 100 }

  Conditions:
    HasAlarmEmail: !Not [!Equals ["${param:alarmEmail}", ""]]

  Resources:
    HttpRole:
      Type: AWS::IAM::Role
      Properties:
        AssumeRolePolicyDocument: ${self:custom.lambdaTrust}
        Policies:
          - PolicyName: http
            PolicyDocument:
              Version: "2012-10-17"
              Statement:
                - Effect: Allow
                  Action: [logs:CreateLogStream, logs:PutLogEvents]
                  Resource: !GetAtt HttpLogGroup.Arn

    BatchRole:
      Type: AWS::IAM::Role
      Properties:
        AssumeRolePolicyDocument: ${self:custom.lambdaTrust}
        Policies:
          - PolicyName: batch
            PolicyDocument:
              Version: "2012-10-17"
              Statement:
                - Effect: Allow
                  Action: [logs:CreateLogStream, logs:PutLogEvents]
                  Resource: !GetAtt BatchLogGroup.Arn
                - Effect: Allow
                  Action: s3:GetObject
                  Resource: !Sub ${self:custom.bucketArn}/in/*
                # A conditional write needs s3:GetObject too.
                - Effect: Allow
                  Action: [s3:GetObject, s3:PutObject]
                  Resource: !Sub ${self:custom.bucketArn}/out/*
                # Without this, S3 responds with 403 for a missing key, as it does for a denied one.
                - Effect: Allow
                  Action: s3:ListBucket
                  Resource: !Sub ${self:custom.bucketArn}
                - Effect: Allow
                  Action: sqs:SendMessage
                  Resource: !GetAtt FailureQueue.Arn

    Bucket:
      Type: AWS::S3::Bucket
      # With Retain, a first deployment that rolls back would leave a bucket that blocks the next one.
      DeletionPolicy: RetainExceptOnCreate
      UpdateReplacePolicy: Retain
      # S3 checks the permission on creation, and the failure queue must be set up before any event.
      DependsOn: [BucketMayInvokeBatch, BatchLambdaEvConf]
      Properties:
        BucketName: !Sub ${self:custom.bucketName}
        BucketEncryption:
          ServerSideEncryptionConfiguration:
            - ServerSideEncryptionByDefault: { SSEAlgorithm: AES256 }
        OwnershipControls:
          Rules: [{ ObjectOwnership: BucketOwnerEnforced }]
        PublicAccessBlockConfiguration:
          BlockPublicAcls: true
          BlockPublicPolicy: true
          IgnorePublicAcls: true
          RestrictPublicBuckets: true
        LifecycleConfiguration:
          Rules:
            - { Status: Enabled, AbortIncompleteMultipartUpload: { DaysAfterInitiation: 7 } }
        NotificationConfiguration:
          LambdaConfigurations:
            - Event: s3:ObjectCreated:*
              Filter: { S3Key: { Rules: [{ Name: prefix, Value: in/ }] } }
              Function: !GetAtt BatchLambdaFunction.Arn

    BucketTlsOnly:
      Type: AWS::S3::BucketPolicy
      DeletionPolicy: RetainExceptOnCreate
      UpdateReplacePolicy: Retain
      Properties:
        Bucket: !Ref Bucket
        PolicyDocument:
          Version: "2012-10-17"
          Statement:
            - Effect: Deny
              Principal: "*"
              Action: s3:*
              Resource:
                - !Sub ${self:custom.bucketArn}
                - !Sub ${self:custom.bucketArn}/*
              Condition: { Bool: { aws:SecureTransport: "false" } }

    BucketMayInvokeBatch:
      Type: AWS::Lambda::Permission
      Properties:
        Action: lambda:InvokeFunction
        FunctionName: !GetAtt BatchLambdaFunction.Arn
        Principal: s3.amazonaws.com
        SourceAccount: !Ref AWS::AccountId
        SourceArn: !Sub ${self:custom.bucketArn}

    FailureQueue:
      Type: AWS::SQS::Queue
      Properties:
        QueueName: ${self:custom.prefix}-failures
        MessageRetentionPeriod: 1209600 # 14 days
        SqsManagedSseEnabled: true

    # Not encrypted: CloudWatch cannot publish under AWS's managed key, and alarms hold no user data.
    AlarmTopic:
      Type: AWS::SNS::Topic

    AlarmEmail:
      Type: AWS::SNS::Subscription
      Condition: HasAlarmEmail
      Properties:
        TopicArn: !Ref AlarmTopic
        Protocol: email
        Endpoint: ${param:alarmEmail}

    FailureQueueAlarm:
      Type: AWS::CloudWatch::Alarm
      Properties:
        AlarmDescription: Files are unanswered. See the batch log, then run `npx serverless replay`.
        Namespace: AWS/SQS
        MetricName: ApproximateNumberOfMessagesVisible
        Dimensions: [{ Name: QueueName, Value: !GetAtt FailureQueue.QueueName }]
        Statistic: Maximum
        Period: 300
        EvaluationPeriods: 1
        ComparisonOperator: GreaterThanThreshold
        Threshold: 0
        TreatMissingData: notBreaching
        AlarmActions: [!Ref AlarmTopic]

    HttpErrorAlarm:
      Type: AWS::CloudWatch::Alarm
      Properties:
        AlarmDescription: POST /solve has answered with a 5xx status. See the http log.
        Namespace: AWS/ApiGateway
        MetricName: 5xx
        Dimensions: [{ Name: ApiId, Value: !Ref HttpApi }]
        Statistic: Sum
        Period: 300
        EvaluationPeriods: 1
        ComparisonOperator: GreaterThanThreshold
        Threshold: 0
        TreatMissingData: notBreaching
        AlarmActions: [!Ref AlarmTopic]

  Outputs:
    SolveUrl:
      Value: !Sub ${HttpApi.ApiEndpoint}/solve
    BucketName:
      Value: !Ref Bucket
    FailureQueueUrl:
      Value: !Ref FailureQueue
    AlarmTopicArn:
      Value: !Ref AlarmTopic
